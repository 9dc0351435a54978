/** Opening instance JSON before Python is ready. Anything in doubt is left to Python's reader. */

import { BigWhole, parseJson } from "../lib/json.js";
import { models } from "../state/catalog.js";

const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/g;
/** A number that JavaScript would round to another whole number, to 0 or to infinity. */
const DELICATE = /\d{16}\.|\.0{300}|[eE][+-]?\d{3}/;

/** @param {any} value */
const isScalar = (value) => value === null || typeof value !== "object" || value instanceof BigWhole;
/** @param {any} value */
const isFlat = (value) => value?.constructor === Object && Object.values(value).every(isScalar);

/**
 * The instance in these bytes, if they have its shape and parsing loses nothing. Its values are not judged.
 * @param {Uint8Array} bytes
 * @returns {import("../types.js").Instance | null}
 */
export function plainInstance(bytes) {
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    const parsed = parseJson(text);
    const { jobs, ...rest } = parsed;
    if (!models.some(({ name }) => name === rest.model) || !isFlat(rest)) return null;
    if (!jobs.length || !jobs.every(isFlat)) return null;
    // A repeated key leaves more colons in the text than keys in the result.
    const skeleton = text.replace(STRING, "");
    const keys = [parsed, ...jobs].reduce((count, each) => count + Object.keys(each).length, 0);
    return skeleton.split(":").length - 1 === keys && !DELICATE.test(skeleton) ? parsed : null;
  } catch {
    return null;
  }
}
