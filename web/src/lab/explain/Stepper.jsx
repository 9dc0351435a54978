/** One step of a trace at a time. It knows no algorithm: a step brings its own counts, table and curve. */

import { formatNumber } from "../../lib/format.js";
import { Plot } from "../../plots/Plot.jsx";
import { Button } from "../../ui/index.js";
import { DataTable, Figures } from "../parts.jsx";
import { position } from "./walk.js";

/** @typedef {import("./walk.js").Step} Step */

/** @param {{title: string, steps: Step[]}} props */
export function Stepper({ title, steps }) {
  const at = position.value;
  const step = steps[at];
  const go = (/** @type {number} */ to) => (position.value = Math.max(0, Math.min(steps.length - 1, to)));
  const counts = Object.entries(step.counts);
  return (
    <section class="stack lab-stepper" aria-label={title}>
      <div class="row">
        <Button small aria-disabled={at === 0} onClick={() => go(at - 1)}>
          Back
        </Button>
        <input
          type="range"
          aria-label="Step"
          min={1}
          max={steps.length}
          value={at + 1}
          onInput={({ currentTarget }) => go(currentTarget.valueAsNumber - 1)}
        />
        <Button small aria-disabled={at === steps.length - 1} onClick={() => go(at + 1)}>
          Next
        </Button>
      </div>
      <div aria-live="polite">
        <p class="muted">
          Step {at + 1} of {steps.length}: {title}
        </p>
        <h3>{step.title}</h3>
        <p>{step.text}</p>
      </div>
      {counts.length > 0 && <Figures figures={counts.map(([name, count]) => [name, formatNumber(count)])} />}
      {step.curve && <Curve curve={step.curve} />}
      {step.table && <StepTable table={step.table} />}
      <Course steps={steps} at={at} />
    </section>
  );
}

/** @param {{table: NonNullable<Step["table"]>}} props */
function StepTable({ table: { columns, rows, dropped } }) {
  return (
    <DataTable
      label="This step's table"
      titles={columns}
      rows={rows.map((row) => row.map((cell) => (typeof cell === "string" ? cell : formatNumber(cell))))}
      numeric={(column) => rows.some((row) => typeof row[column] !== "string")}
      rowClass={(row) => (dropped.includes(row) ? "lab-dropped" : undefined)}
    />
  );
}

/** @param {{curve: NonNullable<Step["curve"]>}} props */
function Curve({ curve }) {
  const points = curve.points.map((point) => point.map(Number));
  const marked = points.filter(([x]) => curve.marked.includes(x));
  const heights = points.map(([, y]) => y);
  const steep = Math.min(...heights) > 0 && Math.max(...heights) > 50 * Math.min(...heights);
  return (
    <Plot
      label={`${curve.y_label} against ${curve.x_label}`}
      options={(Plot) => ({
        height: 240,
        marginLeft: 56,
        x: { label: curve.x_label, ...wholeTicks(points.map(([x]) => x)) },
        y: { label: curve.y_label, type: steep ? "log" : "linear", grid: true, nice: true },
        marks: [
          Plot.line(points, { stroke: "var(--series-0)" }),
          Plot.dot(points, { fill: "var(--series-0)", r: 2.5 }),
          Plot.dot(marked, { stroke: "var(--series-1)", strokeWidth: 2, r: 7 }),
        ],
      })}
    />
  );
}

/** A short axis of whole numbers gets no ticks between them. @param {number[]} values */
const wholeTicks = (values) =>
  values.length <= 12 && values.every(Number.isInteger) ? { ticks: values, tickFormat: "d" } : {};

/** The counts of all steps of this one's kind, such as the states made and kept at each stage. @param {{steps: Step[], at: number}} props */
function Course({ steps, at }) {
  const names = Object.keys(steps[at].counts);
  const alike = steps.flatMap((step, place) =>
    `${Object.keys(step.counts)}` === `${names}` ? [place + 1] : [],
  );
  if (names.length < 2 || alike.length < 3) return null;
  const points = alike.flatMap((step) =>
    names.map((name) => ({ step, name, count: steps[step - 1].counts[name] })),
  );
  const colours = names.map((_, place) => `var(--series-${place % 8})`);
  return (
    <div>
      <ul class="lab-legend">
        {names.map((name, place) => (
          <li key={name} style={{ "--colour": colours[place] }}>
            {name}
          </li>
        ))}
      </ul>
      <Plot
        label={`${names.join(", ")} at each step`}
        options={(Plot) => ({
          height: 180,
          marginLeft: 56,
          x: { label: "Step", ...wholeTicks(alike) },
          y: { label: null, grid: true, zero: true, ticks: 4 },
          color: { domain: names, range: colours },
          marks: [
            Plot.ruleX([at + 1], { stroke: "var(--muted)", strokeDasharray: "3 3" }),
            Plot.line(points, { x: "step", y: "count", stroke: "name" }),
          ],
        })}
      />
    </div>
  );
}
