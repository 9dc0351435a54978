/** A printed page for each machine, listing its runs in order with a box to tick for each job. */

import { render } from "preact";
import { fillOf } from "../gantt/describe.js";
import { layoutOf } from "../gantt/layout.js";
import { brief, timed } from "../gantt/text.js";
import { plural } from "../lib/format.js";
import "./print.css";

/** @import { Layout } from "../gantt/layout.js" */
/** @import { View } from "../gantt/types.js" */

/**
 * @param {number} from
 * @param {number} to Not included.
 */
const range = (from, to) => Array.from({ length: to - from }, (_, at) => from + at);

/**
 * The columns that follow a job's id.
 * @param {Layout} layout
 * @returns {[string, (slot: number) => string][]}
 */
function columnsOf({ scene, facts, job, group, start, length, capacity }) {
  const { title, names, ordered } = scene.colouring;
  /** @type {[string, (slot: number) => string][]} */
  const columns = facts.map(({ label, of }) => [label, (slot) => brief(of(job[slot]), 10)]);
  if (!ordered) columns.unshift([title, (slot) => names[group(job[slot])]]);
  if (!capacity) {
    columns.push(
      ["Start", (slot) => brief(start[slot])],
      ["End", (slot) => brief(start[slot] + length[slot])],
    );
  }
  return columns;
}

/** @param {{layout: Layout, lane: number}} props */
function Sheet({ layout, lane }) {
  const { scene, laneFirst, runFirst, runStart, runEnd } = layout;
  const [first, stop] = [laneFirst[lane], laneFirst[lane + 1]];
  const columns = columnsOf(layout);
  /** @param {number} run */
  const heading = (run) =>
    [
      `Batch ${run - first + 1}: ${brief(runStart[run], 10)} to ${brief(runEnd[run], 10)}`,
      layout.room && `fill ${fillOf(layout, run)}`,
      scene.lead.length && "setup included",
      runStart[run] > layout.freeAt(run) && `after waiting from ${brief(layout.freeAt(run), 10)}`,
    ]
      .filter(Boolean)
      .join(", ");
  return (
    <section>
      <h1>{layout.laneName(lane)}</h1>
      <p>
        {scene.name && `${scene.name}. `}
        {plural(runFirst[stop] - runFirst[first], "job")}, ending at {timed(runEnd[stop - 1], scene.unit)}.
      </p>
      <table>
        <thead>
          <tr>
            {["Job", ...columns.map(([title]) => title), "Done"].map((title) => (
              <th key={title}>{title}</th>
            ))}
          </tr>
        </thead>
        {range(first, stop).map((run) => (
          <tbody key={run}>
            {scene.batches && (
              <tr>
                <th colspan={columns.length + 2}>{heading(run)}</th>
              </tr>
            )}
            {range(runFirst[run], runFirst[run + 1]).map((slot) => (
              <tr key={slot}>
                <td>{layout.ids[slot]}</td>
                {columns.map(([title, cell]) => (
                  <td key={title}>{cell(slot)}</td>
                ))}
                <td class="run-sheet-tick" />
              </tr>
            ))}
          </tbody>
        ))}
      </table>
    </section>
  );
}

/**
 * Open the print dialog on the run sheets, in place of the page. A machine with no jobs gets none.
 * @param {View} view
 */
export function printRunSheets(view) {
  const layout = layoutOf(view);
  const used = range(0, layout.lanes).filter((lane) => layout.laneFirst[lane + 1] > layout.laneFirst[lane]);
  document.querySelector(".run-sheets")?.remove();
  const holder = Object.assign(document.createElement("div"), { className: "run-sheets" });
  render(
    used.map((lane) => <Sheet key={lane} layout={layout} lane={lane} />),
    holder,
  );
  document.body.append(holder);
  addEventListener("afterprint", () => holder.remove(), { once: true });
  print();
}
