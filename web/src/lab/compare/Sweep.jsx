/** An approximation scheme on the current instance at several ε: quality, states and time. */

import { signal } from "@preact/signals";
import { formatNumber, formatSeconds } from "../../lib/format.js";
import { Plot } from "../../plots/Plot.jsx";
import { instance, model, revision, settings } from "../../state/document.js";
import { Card, Labelled } from "../../ui/index.js";
import { Job } from "../job.js";
import { DataTable, JobStatus, RunButton } from "../parts.jsx";

/** A row of a study; see makespan/study/rows.py. @typedef {Record<string, any>} Row */

const TITLES = ["ε", "Makespan", "Promised ratio", "Observed ratio", "Against", "States", "Time"];

const job = new Job();
const values = signal("2 1 0.5 0.2 0.1 0.05 0.02");
/** @type {import("@preact/signals").Signal<{of?: symbol, rows: Row[]}>} */
const found = signal({ rows: [] });

/** @param {string} algorithm */
function sweep(algorithm) {
  const subject = revision.value;
  const words = values.value.split(/[\s;]+|,\s|,(?=\d*\.)/).filter(Boolean);
  const epsilons = words.map((word) => (Number.isFinite(+word) ? +word : word));
  const request = { instance: instance.value, algorithm, epsilons, time_limit: settings.value.time_limit };
  found.value = { rows: [] };
  /** @param {{rows: Row[]}} news */
  const onProgress = ({ rows }) => {
    found.value = { of: subject, rows };
    job.doing.value = `Running ${algorithm}: ${rows.length} of ${epsilons.length} done…`;
  };
  job.run("Proving a bound with auto…", "lab.sweep", request, { onProgress });
}

export function Sweep() {
  const scheme = model.value.algorithms.find(({ uses_epsilon }) => uses_epsilon);
  const rows = found.value.of === revision.value ? found.value.rows : [];
  return (
    <Card title="ε sweep">
      {scheme ? (
        <div class="stack">
          <p class="muted">
            {scheme.name} promises to end within 1 + ε times the optimum. See what a smaller ε buys, and what
            it costs.
          </p>
          <div class="row lab-controls">
            <Labelled label="Values of ε">
              <input
                value={values}
                size={28}
                onInput={({ currentTarget }) => (values.value = currentTarget.value)}
              />
            </Labelled>
            <RunButton job={job} onRun={() => sweep(scheme.name)}>
              Run the sweep
            </RunButton>
          </div>
          <JobStatus job={job} />
          {rows.length > 0 && <Findings rows={rows} />}
        </div>
      ) : (
        <p class="muted">None of this model's algorithms takes an ε.</p>
      )}
    </Card>
  );
}

/** @param {{rows: Row[]}} props */
function Findings({ rows }) {
  const solved = rows.filter((row) => row.makespan !== null);
  return (
    <>
      {solved.length > 0 && (
        <div class="lab-plots">
          <Trend title="Observed ratio" rows={solved} measure={(row) => row.observed_ratio} floor={1} />
          <Trend title="States" rows={solved} measure={(row) => row.states} floor={0} />
          <Trend title="Time (ms)" rows={solved} measure={(row) => row.seconds * 1000} floor={0} />
        </div>
      )}
      <DataTable label="Runs of the sweep" titles={TITLES} rows={rows.map(cells)} numeric={() => true} />
    </>
  );
}

/** @param {Row} row */
function cells(row) {
  if (row.makespan === null)
    return [formatNumber(row.epsilon), row.status, ...TITLES.slice(2).map(() => "–")];
  const figures = [row.epsilon, row.makespan, row.promised_ratio, row.observed_ratio];
  const states = row.states === null ? "–" : formatNumber(row.states);
  return [...figures.map((figure) => formatNumber(figure)), row.against, states, formatSeconds(row.seconds)];
}

/** @param {{title: string, rows: Row[], measure: (row: Row) => number, floor: number}} props */
function Trend({ title, rows, measure, floor }) {
  const points = rows.map((row) => [row.epsilon, measure(row)]).sort(([one], [other]) => one - other);
  const top = Math.max(floor + (floor ? 0.001 : 1), ...points.map(([, value]) => value));
  return (
    <Plot
      label={`${title} against ε`}
      options={(Plot) => ({
        height: 200,
        marginLeft: 52,
        x: {
          type: "log",
          reverse: true,
          label: "ε",
          ticks: points.map(([epsilon]) => epsilon),
          tickFormat: "~g",
        },
        y: { label: title, domain: [floor, top], nice: true, grid: true, ticks: 4 },
        marks: [
          Plot.line(points, { stroke: "var(--series-0)" }),
          Plot.dot(points, { fill: "var(--series-0)" }),
        ],
      })}
    />
  );
}
