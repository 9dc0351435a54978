/** JSON in which whole numbers above 2^53 keep every digit. */

/** Such a number. Arithmetic sees the nearest float; text and JSON get the digits. */
export class BigWhole {
  /** @param {string} digits */
  constructor(digits) {
    this.digits = digits;
  }

  valueOf() {
    return Number(this.digits);
  }

  toString() {
    return this.digits;
  }

  toJSON() {
    return /** @type {any} */ (JSON).rawJSON(this.digits);
  }
}

/** The number that a JSON literal stands for. @param {string} literal @returns {number} */
export function parseNumber(literal) {
  const value = Number(literal);
  const big = !Number.isSafeInteger(value) && /^-?\d+$/.test(literal);
  return big ? /** @type {any} */ (new BigWhole(literal)) : value;
}

/** @param {string} text @returns {any} */
export function parseJson(text) {
  // A reviver makes parsing several times slower, so look for a long whole number first.
  if (!/[^\d.]\d{16,}(?![\d.eE])/.test(text)) return JSON.parse(text);
  /** @type {(key: string, value: unknown, context?: any) => unknown} */
  const revive = (_, value, context) => {
    if (typeof value !== "number" || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
    if (!context) throw new Error("This browser is too old to read whole numbers of over 15 digits exactly.");
    return parseNumber(context.source);
  };
  return JSON.parse(text, revive);
}
