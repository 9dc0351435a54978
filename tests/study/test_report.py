import csv
import io
import json
from xml.etree import ElementTree

import pytest

from makespan.study.figures import profile
from makespan.study.plan import read_plan
from makespan.study.plot import Axis, Scale
from makespan.study.report import OUTPUTS
from makespan.study.rows import rows_of, summarise
from makespan.study.summary import TITLES, cells
from makespan.study.trial import Outcome, execute
from tests.support import oracle


def plan_of(**document):
    return read_plan(io.StringIO(json.dumps(document)), dict)


def invented(outcomes, name="Ovens"):
    """Rows for auto and fblpt on one seed after another, with these outcomes."""
    family, seeds = {"model": "oven", "name": name}, list(range(len(outcomes) // 2))
    plan = plan_of(families=[family], sizes=[5], seeds=seeds, algorithms=["auto", "fblpt"])
    return rows_of(plan, {trial.key: outcome for trial, outcome in zip(plan.trials, outcomes, strict=True)})


MIXED = [
    *(Outcome("feasible", 100, 90, None, 4.0), Outcome("feasible", 120, 100, 1.5, 1.0)),
    *(Outcome("feasible", 110, 100, None, 1.0), Outcome("feasible", 130, 80, 1.5, 2.0)),
    *(Outcome("optimal", 0, 0, None, 1.0), Outcome("out of budget", message="ran out of time")),
]


def test_a_ratio_is_against_the_optimum_only_where_the_runs_together_prove_it():
    rows = invented(MIXED)
    assert [row.against for row in rows] == ["optimum", "optimum", "bound", "bound", "optimum", None]
    assert [row.observed_ratio for row in rows] == pytest.approx([1, 1.2, 1.1, 1.3, 1, None])
    assert rows[3].gap == 130 / 80 - 1
    line = dict(zip(TITLES, cells(summarise(rows)[1]), strict=True))
    assert (line["Solved"], line["Against"], line["Promised"]) == ("2/3", "1 optimum, 1 bound", "1.5")
    assert (line["Mean ratio"], line["Worst ratio"]) == ("1.25000", "1.30000")


def test_a_broken_promise_shows_although_it_implies_a_false_bound():
    rows = invented([Outcome("optimal", 100, 100, None, 1), Outcome("feasible", 200, 200 / 1.5, 1.5, 1)])
    assert rows[1].observed_ratio == 2


def test_observed_ratios_agree_with_exhaustive_search():
    families = [{"model": name} for name in ("oven", "deterioration", "learning")]
    plan = plan_of(families=families, sizes=[6], seeds=[0, 1], epsilons=[1], time_limit=60)
    rows = rows_of(plan, {trial.key: execute(trial) for trial in plan.trials})
    assert {row.algorithm for row in rows if row.makespan is None} == {"equal-rates"}
    for trial, row in zip(plan.trials, rows, strict=True):
        if row.makespan is not None:
            best = oracle.optimum(trial.case.source.make().to_dict())
            assert row.against == "optimum"
            assert row.observed_ratio == pytest.approx(row.makespan / float(best), rel=1e-8)


def test_a_profile_counts_a_run_without_a_schedule_against_its_algorithm():
    auto, fblpt = profile(invented(MIXED), lambda row: row.seconds, start=1)
    assert (auto.line[0], auto.line[-1]) == ((1, pytest.approx(200 / 3)), (4, 100))
    assert (fblpt.line[0], fblpt.line[-1]) == ((1, pytest.approx(100 / 3)), (4, pytest.approx(200 / 3)))


def test_a_familys_name_stays_text():
    rows = invented(MIXED, name="=1+1 & 50%_\\input{x}\n$#~^<b>")
    for name in ("runs.csv", "summary.csv"):
        assert next(csv.DictReader(io.StringIO(OUTPUTS[name](rows))))["family"].startswith("'=1+1 & 50%")
    escaped = r"=1+1 \& 50\%\_\textbackslash{}input\{x\} \$\#\textasciitilde{}\textasciicircum{}\textless{}b"
    assert escaped in OUTPUTS["summary.tex"](rows)


@pytest.mark.parametrize("outcomes", [MIXED, MIXED[4:], [Outcome("failed", message="x")] * 2])
def test_plots_are_well_formed_and_inside_their_frame(outcomes):
    for name in (name for name in OUTPUTS if name.endswith(".svg")):
        root = ElementTree.fromstring(OUTPUTS[name](invented(outcomes)))
        assert {"auto", "fblpt"} <= {element.text for element in root}
        for line in root.findall("{*}polyline"):
            for point in line.get("points").split():
                left, top = map(float, point.split(","))
                assert 0 < left < int(root.get("width")) and 0 < top < int(root.get("height"))


@pytest.mark.parametrize("values", [[1], [1e-5, 3], [0.3, 0.6], [1e-14], [7, 1e200]])
@pytest.mark.parametrize("logarithmic", [False, True])
def test_a_few_ticks_cover_the_values(values, logarithmic):
    scale = Scale(Axis("", logarithmic), values, 0, 100)
    assert 2 <= len(scale.ticks) <= 9
    assert all(0 <= scale(value) <= 100 for value in values)
