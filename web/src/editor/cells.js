/** Between what is typed and what the instance holds. Python judges the values. */

import { parseNumber } from "../lib/json.js";

const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,4}))?\s*(%?)$/i;

/**
 * The value of a typed text: undefined if it is blank, and a number only if it can mean nothing else.
 * Any other text is kept as it is, for Python to refuse on its cell.
 * @param {string} typed
 * @param {import("../types.js").Field} field
 * @returns {unknown}
 */
export function readCell(typed, field) {
  const text = typed.trim();
  if (field.kind === "text" || !text) return text || undefined;
  const [, sign, whole = "", decimals = "", exponent = "0", percent] = DECIMAL.exec(text) ?? [];
  if (!(whole || decimals) || (percent && field.kind !== "rate")) return text;
  const minus = sign === "-" ? "-" : "";
  const power = Number(exponent) - (percent ? 2 : 0);
  const value = Number(`${minus}0${whole}.${decimals}0e${power}`);
  const underflows = value === 0 && /[1-9]/.test(whole + decimals);
  if (underflows || !Number.isFinite(value)) return text;
  return whole && power === 0 && !Number(decimals) ? parseNumber(minus + BigInt(whole)) : value;
}

/** @param {unknown} value */
export function cellText(value) {
  return typeof value?.valueOf() === "object" ? JSON.stringify(value) : String(value ?? "");
}

/** A fault's cause, with advice if the value is text where a number belongs. @param {string} cause @param {unknown} value */
export function advise(cause, value) {
  const advice =
    typeof value === "string" && cause.includes("must be a number") ? ". Write it like 1200.5" : "";
  return cause[0].toUpperCase() + cause.slice(1) + advice;
}

/** The rows of a range as spreadsheets copy it: tabs between cells, and quotes round awkward ones. @param {string} text */
export function splitRange(text) {
  /** @type {string[][]} */
  const rows = [[]];
  const cells = /(?:"((?:[^"]|"")*)"|([^\t\r\n]*))(\t|\r\n?|\n|$)/g;
  for (const [, quoted, plain, end] of text.replace(/[\r\n]+$/, "").matchAll(cells)) {
    rows[rows.length - 1].push(quoted?.replaceAll('""', '"') ?? plain);
    if (!end) break;
    if (end !== "\t") rows.push([]);
  }
  return rows;
}

/** @param {string[][]} rows */
export function joinRange(rows) {
  const quote = (/** @type {string} */ cell) =>
    /["\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  return rows.map((row) => row.map(quote).join("\t")).join("\n");
}
