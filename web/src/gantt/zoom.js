/** The part of the time axis in view. */

import { clamp } from "./text.js";

/** @import { Zoom } from "./types.js" */

/** @type {Zoom} */
export const WHOLE = [0, 1];
const NARROWEST = 1e-7;

/**
 * @param {number} from
 * @param {number} span
 * @returns {Zoom}
 */
function within(from, span) {
  const start = clamp(from, 0, 1 - span);
  return [start, start + span];
}

/**
 * Magnify by a factor, keeping the fraction `about` where it is on the screen.
 * @param {Zoom} zoom
 * @param {number} factor
 */
export function zoomed([from, to], factor, about = (from + to) / 2) {
  const span = clamp((to - from) / factor, NARROWEST, 1);
  return span > 1 - 1e-9 ? WHOLE : within(about - ((about - from) * span) / (to - from), span);
}

/**
 * Move later by so many widths of the view.
 * @param {Zoom} zoom
 * @param {number} widths
 */
export const panned = ([from, to], widths) => within(from + widths * (to - from), to - from);

/**
 * Bring a stretch to the middle, unless that middle is in view already.
 * @param {Zoom} zoom
 * @param {number} start
 * @param {number} end
 */
export function revealed(zoom, start, end) {
  const [from, to] = zoom;
  const middle = start / 2 + end / 2;
  const seen =
    (middle >= from && middle <= to) || Math.min(end, to) - Math.max(start, from) > (to - from) / 10;
  return seen ? zoom : within(middle - (to - from) / 2, to - from);
}
