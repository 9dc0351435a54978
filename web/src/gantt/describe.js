/** The details of what is under the pointer or the keyboard's focus. */

import { brief, percent, timed } from "./text.js";

/** @import { Layout } from "./layout.js" */
/** @import { Hit } from "./types.js" */
/** @typedef {{title: string, place: string, rows: string[][]}} Description */

/**
 * @param {Layout} layout
 * @param {Hit} hit
 * @returns {Description}
 */
export function describe(layout, { run, slot, waiting }) {
  const lane = layout.runLane[run];
  const machine = layout.laneName(lane);
  const number = run - layout.laneFirst[lane] + 1;
  const stretch = (/** @type {number} */ start, /** @type {number} */ end) =>
    `${brief(start)} to ${timed(end, layout.scene.unit)}`;
  if (waiting) {
    const awaited = layout.scene.awaited
      .map((job) => layout.slot[job])
      .find((each) => layout.run[each] === run);
    const title = `Waiting for ${awaited === undefined ? "a release" : `the release of ${layout.ids[awaited]}`}`;
    return { title, place: machine, rows: [["Idle", stretch(layout.freeAt(run), layout.runStart[run])]] };
  }
  if (slot < 0) {
    const rows = [
      ["Runs", stretch(layout.runStart[run], layout.runEnd[run])],
      ["Jobs", brief(layout.count(run))],
      ...layout.scene.lead.map(([name, length]) => [name, timed(length, layout.scene.unit)]),
    ];
    return { title: `Batch ${number}`, place: machine, rows: [...rows, ...fillRows(layout, run)] };
  }
  const runs = ["Runs", stretch(layout.start[slot], layout.start[slot] + layout.length[slot])];
  return {
    title: layout.ids[slot],
    place: `${machine}, ${layout.scene.batches ? "batch" : "position"} ${number}`,
    rows: [runs, ...jobRows(layout, slot), ...fillRows(layout, run)],
  };
}

/**
 * A job's own figures, and what its place does to its time.
 * @param {Layout} layout
 * @param {number} slot
 */
function jobRows(layout, slot) {
  const { colouring, unit, change, changes } = layout.scene;
  const job = layout.job[slot];
  const rows = layout.facts.map((fact) => [fact.label, timed(fact.of(job), fact.timed ? unit : null)]);
  if (!colouring.ordered) rows.push([colouring.title, colouring.names[layout.group(job)]]);
  if (changes !== null) {
    rows.push(
      [change, timed(Math.abs(layout.change(job)), unit)],
      ["Takes", timed(layout.length[slot], unit)],
    );
  }
  return rows;
}

/**
 * @param {Layout} layout
 * @param {number} run
 */
export function fillOf({ runLoad, capacity }, run) {
  return `${brief(runLoad[run])} of ${brief(capacity)} (${percent(runLoad[run] / capacity)})`;
}

/**
 * @param {Layout} layout
 * @param {number} run
 */
const fillRows = (layout, run) => (layout.room ? [["Batch fill", fillOf(layout, run)]] : []);
