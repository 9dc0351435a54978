/** NumPy's WebAssembly wheel, for a site that serves it itself. */

import { readFileSync } from "node:fs";
import { version } from "pyodide";
import { digest } from "./files.js";

/**
 * The wheel, once its checksum is the one in pyodide-lock.json.
 * @param {{file_name: string, sha256: string}} entry NumPy's entry there.
 * @param {string} source A path, an address, or "download" for Pyodide's distribution.
 * @returns {Promise<Uint8Array>}
 */
export async function numpyWheel(entry, source) {
  const distributed = `https://cdn.jsdelivr.net/pyodide/v${version}/full/${entry.file_name}`;
  const place = source === "download" ? distributed : source;
  const wheel = await fetchOrRead(place).catch((error) => {
    const advice = `Save ${distributed} and give its path to --numpy.`;
    throw new Error(`NumPy could not be read from ${place} (${error.message}). ${advice}`);
  });
  if (digest(wheel) !== entry.sha256) {
    const checksums = `its SHA-256 is ${digest(wheel)}, and pyodide-lock.json has ${entry.sha256}`;
    throw new Error(`${place} is not Pyodide's ${entry.file_name}: ${checksums}.`);
  }
  return wheel;
}

/** @param {string} place */
async function fetchOrRead(place) {
  if (!/^https?:\/\//.test(place)) return readFileSync(place);
  const response = await fetch(place);
  if (!response.ok) throw new Error(`status ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}
