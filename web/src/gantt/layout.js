/** A view as flat arrays. Runs are numbered across all lanes, and a job's number in that order is its slot. */

/** @import { Column, Scene, View } from "./types.js" */

/**
 * @param {Column | null} column
 * @returns {(job: number) => number}
 */
function reader(column) {
  if (typeof column === "string") {
    const text = atob(column);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    const values = new Float64Array(bytes.buffer);
    return (job) => values[job];
  }
  return Array.isArray(column) ? (job) => Number(column[job]) : () => Number(column);
}

export class Layout {
  /** @param {View} view */
  constructor(view) {
    const { schedule } = view.result;
    const scene = /** @type {Scene} */ (view.scene);
    const jobs = scene.order.length;
    const runs = schedule.reduce((count, lane) => count + lane.length, 0);
    this.scene = scene;
    this.schedule = schedule;
    this.lanes = schedule.length;
    this.group = reader(scene.colouring.groups);
    this.change = reader(scene.changes);
    this.size = reader(scene.sizes);
    this.lengthOf = reader(scene.lengths);
    this.facts = scene.facts.map((fact) => ({ ...fact, of: reader(fact.values) }));
    this.capacity = Number(scene.capacity);

    /** @type {string[]} */
    this.ids = new Array(jobs);
    /** Each slot's position in the instance, and the reverse. */
    this.job = new Int32Array(jobs);
    this.slot = new Int32Array(jobs);
    this.run = new Int32Array(jobs);
    this.start = new Float64Array(jobs);
    this.length = new Float64Array(jobs);
    /** The load beneath each job in its batch. */
    this.below = new Float64Array(jobs);

    this.runStart = new Float64Array(runs);
    this.runEnd = new Float64Array(runs);
    this.runLoad = new Float64Array(runs);
    this.runLane = new Int32Array(runs);
    /** Each run's first slot and each lane's first run, with one entry more to close the last. */
    this.runFirst = new Int32Array(runs + 1);
    this.laneFirst = new Int32Array(this.lanes + 1);

    let run = 0;
    schedule.forEach((laneRuns, lane) => {
      for (const each of laneRuns) this.#place(run++, lane, each);
      this.laneFirst[lane + 1] = run;
    });

    const smallest = scene.order.reduce((least, job) => Math.min(least, this.size(job)), Infinity);
    const fullest = this.runLoad.reduce((most, load) => Math.max(most, load), 0);
    /** The load that a lane's height stands for; 0 if jobs are not stacked. */
    this.room = smallest < this.capacity ? Math.min(this.capacity, 4 * fullest) : 0;
    /** The most jobs that could lie one above another. */
    this.depth = this.room ? this.room / smallest : 1;
  }

  /**
   * @param {number} run
   * @param {number} lane
   * @param {{start: number, end: number, jobs: string[]}} timed
   */
  #place(run, lane, { start, end, jobs }) {
    const { order, lead, lengths } = this.scene;
    const first = this.runFirst[run];
    const members = jobs.map((_, at) => at);
    if (this.capacity)
      members.sort((a, b) => this.lengthOf(order[first + b]) - this.lengthOf(order[first + a]));
    let clock = lead.reduce((time, [, length]) => time + Number(length), Number(start));
    let load = 0;
    members.forEach((at, place) => {
      const slot = first + place;
      const job = order[first + at];
      this.ids[slot] = jobs[at];
      this.job[slot] = job;
      this.slot[job] = slot;
      this.run[slot] = run;
      this.start[slot] = clock;
      this.length[slot] = lengths === null ? end - start : this.lengthOf(job);
      this.below[slot] = load;
      if (this.capacity) load += this.size(job);
      else clock += this.length[slot];
    });
    this.runStart[run] = start;
    this.runEnd[run] = end;
    this.runLoad[run] = load;
    this.runLane[run] = lane;
    this.runFirst[run + 1] = first + jobs.length;
  }

  /** @param {number} lane */
  laneName(lane) {
    return `${this.scene.lane} ${lane + 1}`;
  }

  /** @param {number} run */
  count(run) {
    return this.runFirst[run + 1] - this.runFirst[run];
  }

  /**
   * When a run's machine became free for it.
   * @param {number} run
   */
  freeAt(run) {
    return run > this.laneFirst[this.runLane[run]] ? this.runEnd[run - 1] : 0;
  }

  /**
   * The lane's first run that ends at or after a moment, or one past its last.
   * @param {number} lane
   * @param {number} time
   */
  runAt(lane, time) {
    return bisect(this.laneFirst[lane], this.laneFirst[lane + 1], (run) => this.runEnd[run] >= time);
  }

  /**
   * The run's first job that reaches a height in its stack, or else a moment in its row.
   * @param {number} run
   * @param {number} time
   * @param {number} load
   */
  slotAt(run, time, load) {
    return bisect(this.runFirst[run], this.runFirst[run + 1] - 1, (slot) =>
      this.room ? this.below[slot + 1] > load : this.start[slot + 1] > time,
    );
  }
}

/**
 * The least number from `low` up to `high` that passes a test which all larger numbers pass too.
 * @param {number} low
 * @param {number} high
 * @param {(at: number) => boolean} passes
 */
function bisect(low, high, passes) {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** @type {WeakMap<object, Layout>} */
const layouts = new WeakMap();

/**
 * Views that differ only in their bound share a scene, and so a layout.
 * @param {View} view
 */
export function layoutOf(view) {
  const layout = layouts.get(view.scene) ?? new Layout(view);
  layouts.set(view.scene, layout);
  return layout;
}
