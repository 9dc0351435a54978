/** The algorithm that is being stepped through, and on what. */

import { signal } from "@preact/signals";
import { instance, revision, settings } from "../../state/document.js";
import { Job } from "../job.js";

/** @typedef {import("../../types.js").Instance} Instance */
/**
 * See makespan/core/trace.py.
 * @typedef {object} Step
 * @property {string} title
 * @property {string} text
 * @property {Record<string, number>} counts
 * @property {{columns: string[], rows: (string | number)[][], dropped: number[]} | null} table
 * @property {{x_label: string, y_label: string, points: number[][], marked: number[]} | null} curve
 */
/**
 * @typedef {object} Walk Either the steps and the view, or the obstacle and the offers.
 * @property {symbol} during The revision of the user's instance when it was made.
 * @property {string} words What it ran on, as in "mtdp on your jobs".
 * @property {string} algorithm
 * @property {Step[]} [steps]
 * @property {import("../../types.js").View} [view]
 * @property {string} [obstacle]
 * @property {{words: string, instance: Instance}[]} [offers]
 */

export const job = new Job();
export const walk = signal(/** @type {Walk | null} */ (null));
/** The step on show, from 0. */
export const position = signal(0);

/** Trace an algorithm. The user's own instance stays as it is. @param {string} algorithm */
export async function explain(algorithm, subject = instance.value, words = "your jobs") {
  const during = revision.value;
  walk.value = null;
  const request = { instance: subject, algorithm, epsilon: settings.value.epsilon };
  const reply = await job.run(`Running ${algorithm}…`, "lab.explain", request);
  position.value = 0;
  if (reply) walk.value = { ...reply, during, words, algorithm };
}
