/** Where a job can be put, and the grouping that results. Whether that is legal is for Python to say. */

import { clamp } from "./text.js";

/** @import { Frame } from "./frame.js" */
/** @import { Layout } from "./layout.js" */
/** @import { Target } from "./types.js" */

/**
 * @param {Layout} layout
 * @param {number} lane
 */
const runsIn = ({ laneFirst }, lane) => laneFirst[lane + 1] - laneFirst[lane];

/**
 * The last place in a run: order matters in a row but not in a stack, and some runs cannot be joined.
 * @param {Layout} layout
 * @param {number} lane
 * @param {number} run
 */
function lastPlace(layout, lane, run) {
  if (run >= runsIn(layout, lane) || !layout.scene.batches || (layout.capacity && !layout.room)) return -1;
  return layout.room ? 0 : layout.count(layout.laneFirst[lane] + run);
}

/**
 * Where a job is now.
 * @param {Layout} layout
 * @param {number} slot
 * @returns {Target}
 */
export function homeOf(layout, slot) {
  const lane = layout.runLane[layout.run[slot]];
  const run = layout.run[slot] - layout.laneFirst[lane];
  return {
    lane,
    run,
    place: Math.min(slot - layout.runFirst[layout.run[slot]], lastPlace(layout, lane, run)),
  };
}

/**
 * Whether putting a job there would leave the schedule as it is.
 * @param {Layout} layout
 * @param {number} slot
 * @param {Target} target
 */
export function staysPut(layout, slot, { lane, run, place }) {
  const home = homeOf(layout, slot);
  if (lane !== home.lane) return false;
  if (place >= 0) return run === home.run && (place === home.place || place === home.place + 1);
  return layout.count(layout.run[slot]) === 1 && (run === home.run || run === home.run + 1);
}

/**
 * The next place to the left (-1) or right (1) that changes anything, or the same at the lane's end.
 * @param {Layout} layout
 * @param {number} slot
 * @param {Target} from
 * @param {number} direction
 * @returns {Target}
 */
export function stepAlong(layout, slot, from, direction) {
  const { lane } = from;
  let { run, place } = from;
  do {
    place += direction;
    if (place < -1) place = --run < 0 ? -1 : lastPlace(layout, lane, run);
    else if (place > lastPlace(layout, lane, run)) [run, place] = [run + 1, -1];
    if (run < 0 || run > runsIn(layout, lane)) return from;
  } while (staysPut(layout, slot, { lane, run, place }));
  return { lane, run, place };
}

/**
 * The place at the same time in the lane above (-1) or below (1).
 * @param {Layout} layout
 * @param {Target} from
 * @param {number} direction
 * @returns {Target}
 */
export function stepAcross(layout, from, direction) {
  const lane = clamp(from.lane + direction, 0, layout.lanes - 1);
  if (lane === from.lane) return from;
  const [start, end] = stretchOf(layout, from);
  const run = layout.runAt(lane, start / 2 + end / 2) - layout.laneFirst[lane];
  return { lane, run, place: Math.min(from.place, lastPlace(layout, lane, run)) };
}

/**
 * The place under a point: the ends of a run stand for the gaps beside it.
 * @param {Frame} frame
 * @param {number} x
 * @param {number} y
 * @returns {Target}
 */
export function targetAt(frame, x, y) {
  const { layout } = frame;
  const lane = frame.laneAt(y);
  const found = layout.runAt(lane, frame.time(x));
  const run = found - layout.laneFirst[lane];
  if (run === runsIn(layout, lane)) return { lane, run, place: -1 };
  const box = frame.runBox(found);
  const edge = lastPlace(layout, lane, run) < 0 ? box.width / 2 : Math.min(box.width / 5, 12);
  if (x < box.x + edge) return { lane, run, place: -1 };
  if (x >= box.x + box.width - edge) return { lane, run: run + 1, place: -1 };
  const over = layout.slotAt(found, frame.time(x), (1 - (y - box.y) / box.height) * layout.room);
  const after = frame.time(x) > layout.start[over] + layout.length[over] / 2;
  return { lane, run, place: layout.room ? 0 : over - layout.runFirst[found] + Number(after), over };
}

/**
 * The times between which a place lies: a whole stack, or else one moment.
 * @param {Layout} layout
 * @param {Target} target
 * @returns {[number, number]}
 */
export function stretchOf(layout, { lane, run, place }) {
  const found = layout.laneFirst[lane] + run;
  if (place >= 0 && layout.room) return [layout.runStart[found], layout.runEnd[found]];
  let time = run ? layout.runEnd[found - 1] : 0;
  if (place >= 0)
    time = place < layout.count(found) ? layout.start[layout.runFirst[found] + place] : layout.runEnd[found];
  return [time, time];
}

/**
 * A place in words that follow "to".
 * @param {Layout} layout
 * @param {Target} target
 */
export function nameOf(layout, { lane, run, place }) {
  const machine = layout.laneName(lane);
  const found = layout.laneFirst[lane] + run;
  if (place >= 0) return `${machine}, batch ${run + 1}${layout.room ? "" : `, position ${place + 1}`}`;
  const batched = lastPlace(layout, layout.runLane[0], 0) >= 0;
  if (run === runsIn(layout, lane)) return `${machine}, ${batched ? "a new batch " : ""}at the end`;
  if (batched) return `${machine}, a new batch before batch ${run + 1}`;
  return `${machine}, before ${layout.ids[layout.runFirst[found]]}`;
}

/**
 * The job in a target's batch to offer in exchange: the one pointed at, else the nearest in length.
 * @param {Layout} layout
 * @param {number} slot
 * @param {Target} target
 * @returns {number} Its slot, or -1 if there is none of a kind that could mix.
 */
export function partnerOf(layout, slot, { lane, run, place, over }) {
  if (place < 0) return -1;
  const found = layout.laneFirst[lane] + run;
  const apart = (/** @type {number} */ other) => Math.abs(layout.length[other] - layout.length[slot]);
  let partner = layout.runFirst[found];
  for (let other = partner; other < layout.runFirst[found + 1]; other++) {
    if (apart(other) < apart(partner)) partner = other;
  }
  const kin =
    layout.scene.colouring.ordered || layout.group(layout.job[partner]) === layout.group(layout.job[slot]);
  return kin ? (over ?? partner) : -1;
}

/**
 * @param {Layout} layout
 * @param {number} slot
 * @param {Target} target
 */
export function moved({ schedule, ids }, slot, { lane, run, place }) {
  const id = ids[slot];
  const grouping = schedule.map((runs) =>
    runs.map(({ jobs }) => jobs.map((job) => (job === id ? null : job))),
  );
  if (place < 0) grouping[lane].splice(run, 0, [id]);
  else grouping[lane][run].splice(place, 0, id);
  return grouping.map((runs) =>
    runs.map((jobs) => jobs.filter((job) => job !== null)).filter((jobs) => jobs.length),
  );
}

/**
 * @param {Layout} layout
 * @param {number} slot
 * @param {number} other
 */
export function swapped({ schedule, ids }, slot, other) {
  const exchange = new Map([
    [ids[slot], ids[other]],
    [ids[other], ids[slot]],
  ]);
  return schedule.map((runs) => runs.map(({ jobs }) => jobs.map((job) => exchange.get(job) ?? job)));
}
