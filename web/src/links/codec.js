/** A link's fragment: "v1." and then JSON, zlib-compressed, in URL-safe base64. docs/page.md gives the format. */

import { fromBase64, toBase64 } from "../files/base64.js";
import { parseJson } from "../lib/json.js";
import { fields, findModel } from "../state/catalog.js";
import { jobId } from "../state/document.js";

/** @typedef {import("../state/open.js").Arrival} Arrival */

const PREFIX = "v1.";
const MAX_INFLATED = 32 * 2 ** 20;
const MAX_JOBS = fields.jobs.most;
const DAMAGED =
  "This link is damaged: it may have been cut short on its way. Ask for it again, or for a file.";

class Refusal extends Error {}

/** @param {Arrival} arrival */
export async function encodeLink({ instance, settings, grouping }) {
  const { jobs, version: _, ...parameters } = instance;
  const keys = [...new Set(jobs.flatMap(Object.keys))];
  const columns = Object.fromEntries(keys.map((key) => [key, jobs.map((job) => job[key] ?? null)]));
  const positions = new Map(jobs.map((_, position) => [jobId(instance, position), position]));
  const schedule = grouping?.map((runs) => runs.map((run) => run.map((id) => positions.get(id))));
  const text = new Blob([JSON.stringify({ parameters, columns, settings, schedule })]);
  if (text.size > MAX_INFLATED)
    throw new Error("This instance is too large for a link. Export it as a file.");
  const packed = await new Response(
    text.stream().pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer();

  return (
    PREFIX + toBase64(new Uint8Array(packed)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")
  );
}

/**
 * Only the keys that the model knows are taken. Python checks the values and replays the schedule.
 * @param {string} fragment
 * @returns {Promise<Arrival>}
 */
export async function decodeLink(fragment) {
  if (/^v\d+\./.test(fragment) && !fragment.startsWith(PREFIX)) {
    throw new Error("This link is from a newer release of Makespan than this one. Reload, and try it again.");
  }
  try {
    if (!fragment.startsWith(PREFIX)) throw new Refusal(DAMAGED);
    return unpack(parseJson(await inflate(fragment.slice(PREFIX.length))));
  } catch (error) {
    throw error instanceof Refusal ? error : new Error(DAMAGED);
  }
}

/** @param {string} base64 */
function inflate(base64) {
  const bytes = fromBase64(base64.replaceAll("-", "+").replaceAll("_", "/"));
  let size = 0;
  const refusal = new Refusal(
    `This link unpacks to more than ${MAX_INFLATED / 2 ** 20} MB, which is the limit.`,
  );
  const limit = new TransformStream({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > MAX_INFLATED) throw refusal;
      controller.enqueue(chunk);
    },
  });
  const stream = new Blob([bytes])
    .stream()
    .pipeThrough(new DecompressionStream("deflate"))
    .pipeThrough(limit);
  return new Response(stream).text().catch((error) => Promise.reject(size > MAX_INFLATED ? refusal : error));
}

/** @param {Record<string, unknown>} from @param {string[]} keys */
function plainValues(from, keys) {
  const present = keys.filter((key) => from[key] !== undefined && from[key] !== null);
  if (present.some((key) => typeof from[key]?.valueOf() === "object")) throw new Refusal(DAMAGED);
  return Object.fromEntries(present.map((key) => [key, from[key]]));
}

/** @param {any} content @returns {Arrival} */
function unpack({ parameters, columns, settings, schedule }) {
  const model = findModel(parameters.model);
  const keys = ["id", ...model.columns.map(({ key }) => key)].filter((key) => key in columns);
  const count = keys.length && columns[keys[0]].length;
  if (keys.some((key) => !Array.isArray(columns[key]) || columns[key].length !== count))
    throw new Refusal(DAMAGED);
  if (count > MAX_JOBS)
    throw new Refusal(`This link has more than ${MAX_JOBS.toLocaleString("en")} jobs, which is the limit.`);
  const row = (/** @type {number} */ at) => Object.fromEntries(keys.map((key) => [key, columns[key][at]]));
  const instance = {
    ...plainValues(parameters, ["name", "unit", ...model.parameters.map(({ key }) => key)]),
    model: model.name,
    jobs: Array.from({ length: count }, (_, at) => plainValues(row(at), keys)),
  };
  return {
    instance,
    source: "This link",
    settings: plainValues(settings ?? {}, ["algorithm", "epsilon", "time_limit", "seed"]),
    grouping: /** @type {number[][][] | undefined} */ (schedule)?.map((runs) =>
      runs.map((run) => run.map((position) => jobId(instance, position))),
    ),
  };
}
