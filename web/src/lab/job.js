/** Long work that outlives the view which started it. */

import { signal } from "@preact/signals";
import { Stopped, start } from "../python/client.js";

export class Job {
  /** What it is doing, in words. Empty at rest. */
  doing = signal("");
  /** Why it last failed. */
  error = signal("");
  /** Whether it was last stopped, by its button or by other long work. */
  stopped = signal(false);
  /** @type {ReturnType<typeof start> | undefined} */
  #current;

  /**
   * Run an operation. Gives its reply, or null if it failed, was stopped or was replaced.
   * @param {string} doing
   * @param {Parameters<typeof start>} request
   */
  async run(doing, ...request) {
    const mine = start(...request);
    this.#current = mine;
    this.clear();
    this.doing.value = doing;
    try {
      return await mine.done;
    } catch (error) {
      if (this.#current !== mine) return null;
      if (error instanceof Stopped) this.stopped.value = true;
      else this.fail(error);
      return null;
    } finally {
      if (this.#current === mine) this.doing.value = "";
    }
  }

  stop() {
    this.#current?.stop();
  }

  /** @param {unknown} error */
  fail(error) {
    this.error.value = error instanceof Error ? error.message : String(error);
  }

  /** Forget how the last run ended. */
  clear() {
    this.error.value = "";
    this.stopped.value = false;
  }
}
