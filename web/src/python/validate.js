import { call } from "./client.js";

/** @type {WeakMap<object, Promise<{objections: Record<string, string>}>>} */
const verdicts = new WeakMap();

/** Python's verdict on an instance, asked for once. Rejects with its faults. @param {import("../types.js").Instance} instance */
export function validate(instance) {
  const verdict = verdicts.get(instance) ?? call("page.validate", { instance });
  verdicts.set(instance, verdict);
  verdict.catch(() => verdicts.delete(instance));
  return verdict;
}
