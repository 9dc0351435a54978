/** What the page sends to Python's reader, and what comes back. */

/**
 * A file, or pasted text.
 * @typedef {object} Source
 * @property {Uint8Array} bytes
 * @property {string} [name] The file's name.
 * @property {string} [text] What was pasted.
 */

/**
 * @typedef {object} Choices
 * @property {string} [model]
 * @property {Record<string, any>} options The reader's options, by their names in the library.
 * @property {Record<string, Record<string, any>>} parameters Each model's parameters, under its name.
 */

/**
 * @typedef {object} Table
 * @property {number} headerRow
 * @property {{position: number, letter: string, title: string, key: string}[]} columns
 * @property {{number: number, ignored: boolean, cells: {text: string, readAs: string | null}[]}[]} rows
 * @property {number} rowCount
 */

/**
 * @typedef {object} Reading
 * @property {import("../types.js").Instance} [instance] Absent while there are faults.
 * @property {boolean} [whole] Whether the file held a whole instance, which needs no preview.
 * @property {string[]} notices
 * @property {import("../types.js").Fault[]} faults
 * @property {boolean} [moreFaults]
 * @property {{option: string, answers: [string, any][]} | null} [question] Ways to settle the first fault.
 * @property {string} [model]
 * @property {string | null} [sheet]
 * @property {string[]} [sheets]
 * @property {Table | null} [table]
 */

export {};
