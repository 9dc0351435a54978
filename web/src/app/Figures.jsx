import { formatNumber, formatPercent, formatSeconds } from "../lib/format.js";
import { runtime } from "../python/client.js";
import { best, chooseShown, edited, model, solvedInstance } from "../state/document.js";
import { solving } from "../state/solver.js";
import { Icon } from "../ui/index.js";

/** @typedef {import("../types.js").View} View */

/** The fewest digits, from six, that tell a makespan from a bound that it has not met. @param {import("../types.js").Result} result */
function digitsFor({ gap, status }) {
  return status === "optimal" ? 6 : Math.max(6, Math.ceil(-Math.log10(gap)) + 2);
}

/** A promise of "at most" must not be rounded down. @param {number} gap */
function gapText(gap) {
  const step = 10 ** (Math.floor(Math.log10(gap)) - 2);
  return formatPercent(Math.ceil(gap / step - 1e-9) * step);
}

/** @param {View} view */
function origin(view) {
  if (view === edited.value) return "Arranged by hand";
  const { algorithm, seconds } = view.result;
  if (algorithm === "given") return "Came with the jobs, checked here";
  const title = model.value.algorithms.find(({ name }) => name === algorithm)?.title ?? algorithm;
  return `${title} · ${formatSeconds(seconds)}`;
}

/**
 * The makespan, the bound and the gap, in plain words. The test hooks are only on a result of the current instance.
 * @param {{view: View, outOfDate: string}} props `outOfDate` says what comes next if the view is not one, else "".
 */
export function Figures({ view, outOfDate }) {
  const fresh = !outOfDate;
  const { result } = view;
  const optimal = result.status === "optimal";
  const { unit } = solvedInstance.value;
  /** @param {number} value */
  const time = (value) => (
    <>
      {formatNumber(value, digitsFor(result))} {unit && <small>{unit}</small>}
    </>
  );

  return (
    <div class="figures">
      <dl>
        <div class="headline">
          <dt title="When the last job ends">Makespan</dt>
          <dd {...(fresh && { "data-testid": "makespan", "data-value": String(result.makespan) })}>
            {time(result.makespan)}
          </dd>
        </div>
        <div>
          <dt title="No schedule can end sooner">Lower bound</dt>
          <dd>{time(optimal ? result.makespan : result.lower_bound)}</dd>
        </div>
        <div>
          <dt title="How far the makespan is above the bound">Gap</dt>
          <dd>{optimal ? "0%" : gapText(result.gap)}</dd>
        </div>
      </dl>
      <div class="verdict" role="status">
        <Verdict result={result} fresh={fresh} />
        {fresh && !solving.value && <span class="muted">{origin(view)}</span>}
      </div>
      {fresh ? (
        <p class="muted reason">
          <b>Why the bound holds:</b> {result.bound_reason}
        </p>
      ) : (
        <p class="reason">{outOfDate}</p>
      )}
      {fresh && <Choice view={view} />}
    </div>
  );
}

/** @param {{result: import("../types.js").Result, fresh: boolean}} props */
function Verdict({ result: { status, gap }, fresh }) {
  if (solving.value && runtime.value.phase !== "ready") return <span class="badge">Waiting for Python…</span>;
  if (solving.value) return <span class="badge busy">Searching…</span>;
  if (!fresh) return <span class="badge warning">Out of date</span>;
  const optimal = status === "optimal";
  return (
    <span class={`badge ${optimal ? "good" : ""}`} data-testid="status" data-value={status}>
      {optimal && <Icon name="check" />}
      {optimal ? "Proved optimal" : `At most ${gapText(gap)} above the optimum`}
    </span>
  );
}

/** The switch between the solver's schedule and the hand-edited one. @param {{view: View}} props */
function Choice({ view }) {
  if (!best.value || !edited.value) return null;
  const choices = /** @type {const} */ ([
    ["Solver's", best.value],
    ["Yours", edited.value],
  ]);
  return (
    <div class="choice">
      {choices.map(([label, each]) => (
        <button
          key={label}
          type="button"
          aria-pressed={each === view}
          onClick={() => chooseShown(each === edited.value)}
        >
          {label} <b>{formatNumber(each.result.makespan)}</b>
        </button>
      ))}
    </div>
  );
}
