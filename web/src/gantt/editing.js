/** Hand moves on the workbench's chart: replay in Python, then show the result or the reason. */

import { signal } from "@preact/signals";
import { formatPercent } from "../lib/format.js";
import { call, PythonError } from "../python/client.js";
import { best, edited, instance, setEdited, shown } from "../state/document.js";
import { showError } from "../state/notices.js";
import { layoutOf } from "./layout.js";
import { moved, nameOf, partnerOf, swapped } from "./moves.js";
import { timed } from "./text.js";

/** @import { Grouping } from "../types.js" */
/** @import { Target, View } from "./types.js" */

/** Makespans this close, relatively, count as equal, as in core/numbers.py. */
const TOLERANCE = 1e-9;

/** Whether a move is with Python. */
export const replaying = signal(false);

/** Why the last move on `view` was illegal, and an exchange that might do instead. */
export const refusal = signal(
  /** @type {{view: View, text: string, offer?: {label: string, act: () => void}} | null} */ (null),
);

/**
 * For the scene of each hand-made schedule: what was done, and the hand-made schedule before it.
 * @type {WeakMap<object, {done: string, before: View | null}>}
 */
const steps = new WeakMap();

/**
 * A replay proves only a quick bound. The solver's holds for every schedule of the instance, so keep it.
 * @param {View} view
 * @returns {View}
 */
function withBestBound(view) {
  const proved = best.value?.result;
  const { makespan, lower_bound: quick } = view.result;
  if (!proved || proved.lower_bound <= quick) return view;
  const lower_bound = Math.min(proved.lower_bound, makespan);
  const gap = (makespan - lower_bound) / lower_bound;
  const status = gap <= TOLERANCE ? "optimal" : "feasible";
  return { ...view, result: { ...view.result, lower_bound, gap, status, bound_reason: proved.bound_reason } };
}

/**
 * @param {View} view
 * @param {Grouping} grouping
 * @param {{done: string, refused: string, offer?: {label: string, act: () => void}}} words
 */
async function attempt(view, grouping, { done, refused, offer }) {
  const asked = instance.value;
  const current = () => instance.value === asked && shown.value?.scene === view.scene;
  refusal.value = null;
  replaying.value = true;
  try {
    const reply = await call("page.replay", { instance: asked, grouping, algorithm: "by hand" });
    if (!current()) return;
    steps.set(reply.scene, { done, before: view.scene === best.value?.scene ? null : view });
    setEdited(withBestBound(reply));
  } catch (error) {
    if (!(error instanceof PythonError)) showError(error);
    else if (current()) refusal.value = { view, text: `${refused}: ${error.cause}.`, offer };
  } finally {
    replaying.value = false;
  }
}

/**
 * @param {View} view
 * @param {number} slot
 * @param {Target} target
 */
export function move(view, slot, target) {
  const layout = layoutOf(view);
  const [job, place] = [layout.ids[slot], nameOf(layout, target)];
  const partner = partnerOf(layout, slot, target);
  const other = layout.ids[partner];
  const swap = () =>
    attempt(view, swapped(layout, slot, partner), {
      done: `Swapped ${job} and ${other}.`,
      refused: `${job} and ${other} cannot swap`,
    });
  attempt(view, moved(layout, slot, target), {
    done: `Moved ${job} to ${place}.`,
    refused: `${job} cannot go to ${place}`,
    offer: partner < 0 ? undefined : { label: `Swap with ${other}`, act: swap },
  });
}

/** Return to the schedule before the last move. */
export function takeBack() {
  setEdited(steps.get(edited.value?.scene)?.before ?? null);
}

/**
 * What made a hand-made schedule, and how it compares with the solver's.
 * @param {View} view
 */
export function compare(view) {
  const { makespan } = view.result;
  const { unit } = view.scene;
  const opening =
    `${steps.get(view.scene)?.done ?? ""} Your schedule ends at ${timed(makespan, unit)}`.trim();
  if (!best.value) return `${opening}.`;
  const theirs = best.value.result.makespan;
  const difference = Math.abs(makespan - theirs);
  if (difference <= theirs * TOLERANCE) return `${opening}, the same as the solver's best.`;
  const amount = `${timed(difference, unit)} (${formatPercent(difference / theirs)})`;
  return `${opening}: ${amount} ${makespan > theirs ? "later" : "sooner"} than the solver's best.`;
}
