"""The benchmark's tables, in Markdown."""

from collections import defaultdict
from math import inf, isfinite
from statistics import fmean, median

from makespan.core.numbers import TOLERANCE
from tests.bench.runner import MODULES, gap

#: On real numbers, peers work to tolerances of their own and count as proved at a looser gap than ours.
PEER_TOLERANCE = 1e-5


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def percent(share):
    return "0" if share <= TOLERANCE else f"{100 * share:.2g}%" if share >= 1e-6 else "< 0.0001%"


def is_peer(name):
    return name.split()[0] in MODULES


def tolerance(name, outcome):
    return PEER_TOLERANCE if is_peer(name) and not isinstance(outcome.makespan, int) else TOLERANCE


def proved(name, outcome):
    return outcome.gap <= tolerance(name, outcome)


def time_to(outcome, makespan=inf, most_gap=inf):
    """When a run was first this good."""
    for seconds, upper, lower in outcome.moments:
        good = upper <= makespan * (1 + TOLERANCE) and gap(upper, lower) <= most_gap + TOLERANCE
        if isfinite(upper) and good:
            return seconds
    return inf


def sooner(name, pairs):
    """The median of the peer's time to its own final makespan and gap over our time to as good a pair."""
    ratios = [
        time_to(theirs, theirs.makespan, theirs.gap)
        / time_to(ours, theirs.makespan, max(theirs.gap, tolerance(name, theirs)))
        for ours, theirs in pairs
    ]
    return f"{median(ratios):.1f}×" if ratios else ""


def best_makespans(suite, outcomes):
    """For each case, the best of the data folder's figure and every solver's."""
    return [
        min(case.best_known or inf, *(runs[at].makespan for runs in outcomes.values()))
        for at, case in enumerate(suite.cases)
    ]


def by_solver(suite, outcomes):
    best, rows = best_makespans(suite, outcomes), []
    for name, runs in outcomes.items():
        answered = [at for at, run in enumerate(runs) if isfinite(run.makespan)]
        excess = [gap(runs[at].makespan, best[at]) for at in answered]
        pairs = [(outcomes["auto"][at], runs[at]) for at in answered if is_peer(name)]
        # Where a solver adds nothing to its warm start, its time is only that of the greedy start.
        worked = [pair for pair in pairs if pair[1].moments[-1][1:] != pair[1].moments[0][1:]]
        rows.append(
            [
                name,
                sum(not run.trouble and isfinite(run.makespan) for run in runs),
                sum(each <= TOLERANCE for each in excess),
                sum(proved(name, run) for run in runs),
                percent(max(excess, default=0)),
                percent(fmean([runs[at].gap for at in answered] or [0])),
                sooner(name, pairs),
                f"{sooner(name, worked)} ({len(worked)})" if worked else "",
                f"{max(run.megabytes for run in runs):.0f}",
            ]
        )
    header = [
        "Solver",
        "Ran",
        "Best",
        "Proved",
        "Worst excess",
        "Mean gap",
        "Sooner",
        "Where it improved",
        "MB",
    ]
    return table(header, rows)


def by_group(suite, outcomes):
    groups = defaultdict(list)
    for case, run in zip(suite.cases, outcomes["auto"], strict=True):
        groups[case.group].append(run)
    rows = [
        [
            group,
            f"{sum(proved('auto', run) for run in runs)} of {len(runs)}",
            percent(max(run.gap for run in runs)),
            f"{max(time_to(run, most_gap=0.01) for run in runs):.3f}".replace("inf", "not reached"),
            f"{max(run.seconds for run in runs):.3f}",
            f"{max(run.megabytes for run in runs):.0f}",
        ]
        for group, runs in groups.items()
    ]
    return table(["`auto` on", "Proved", "Worst gap", "Slowest to 1% (s)", "Longest run (s)", "MB"], rows)


def losses(suite, outcomes):
    """A line for each case where a peer, or the data folder, has a better schedule or bound than ours."""
    for at, case in enumerate(suite.cases):
        ours = outcomes["auto"][at]
        if case.best_known and ours.makespan > case.best_known:
            yield f"- {case.name}: the best known makespan is {case.best_known}, ours {ours.makespan:.10g}"
        for name, runs in outcomes.items():
            if runs[at].makespan < ours.makespan * (1 - TOLERANCE):
                yield f"- {case.name}: {name} ends at {runs[at].makespan:.10g}, ours {ours.makespan:.10g}"
            elif runs[at].gap < ours.gap - PEER_TOLERANCE:
                yield f"- {case.name}: {name} has gap {percent(runs[at].gap)}, ours {percent(ours.gap)}"


def contradictions(suite, outcomes):
    """A line for each crash, and each figure that a replayed schedule or a known optimum refutes."""
    for at, (case, best) in enumerate(zip(suite.cases, best_makespans(suite, outcomes), strict=True)):
        for name, runs in outcomes.items():
            run = runs[at]
            slack = tolerance(name, run) if is_peer(name) else 1e-12
            if run.trouble.startswith("Traceback"):
                yield f"{case.name}: {name} failed\n{run.trouble}"
            if run.makespan < case.floor:
                yield f"{case.name}: {name} has makespan {run.makespan}, below the known bound {case.floor}"
            if run.moments and run.moments[-1][2] > best * (1 + slack):
                yield f"{case.name}: {name} has bound {run.moments[-1][2]}, above a schedule of {best}"


def section(suite, outcomes):
    parts = [f"## {suite.title}", f"{len(suite.cases)} instances, {suite.limit} s each."]
    if len(outcomes) > 1:
        parts.append(by_solver(suite, outcomes))
    parts.append(by_group(suite, outcomes))
    if lost := list(losses(suite, outcomes)):
        parts += ["Where `auto` loses:", "\n".join(lost)]
    return "\n\n".join(parts) + "\n"
