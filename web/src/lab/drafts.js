/** Text that the user writes in the laboratory, one draft a model. It stays in this browser, in no link or file. */

import { signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { showError } from "../state/notices.js";

export class Drafts {
  /** @type {import("@preact/signals").Signal<Record<string, string>>} */
  #texts = signal({});
  /** The text that `replace` last took away, by model. */
  replaced = signal(/** @type {Record<string, string | undefined>} */ ({}));
  #prefix;
  #template;
  #warned = false;

  /** @param {string} kind @param {(model: string) => Promise<{default: string}>} template */
  constructor(kind, template) {
    this.#prefix = `makespan.${kind}.`;
    this.#template = template;
    addEventListener("storage", ({ key, newValue }) => {
      if (key?.startsWith(this.#prefix) && newValue !== null)
        this.#show(key.slice(this.#prefix.length), newValue);
    });
  }

  /** The model's draft, or undefined while it loads. @param {string} model @returns {string | undefined} */
  get(model) {
    return this.#texts.value[model];
  }

  /** @param {string} model @param {string} text */
  set(model, text) {
    if (text === this.#texts.peek()[model]) return;
    this.#show(model, text);
    try {
      localStorage.setItem(this.#prefix + model, text);
    } catch {
      if (!this.#warned)
        showError("This browser's storage is full or blocked: copy your text before you leave.");
      this.#warned = true;
    }
  }

  /** Put another text in place of the draft, which can be brought back. @param {string} model @param {string} text */
  replace(model, text) {
    const draft = this.get(model);
    if (draft !== text) this.replaced.value = { ...this.replaced.value, [model]: draft };
    this.set(model, text);
  }

  /** Replace the draft by a model's template. @param {string} model */
  async reset(model, source = model) {
    await this.#template(source).then((template) => this.replace(model, template.default), showError);
  }

  /** Show what was kept for the model, or else its template. @param {string} model */
  async load(model) {
    if (model in this.#texts.peek()) return;
    this.#show(model, this.#kept(model) ?? (await this.#template(model)).default);
  }

  /** @param {string} model */
  #kept(model) {
    try {
      return localStorage.getItem(this.#prefix + model);
    } catch {
      return null;
    }
  }

  /** @param {string} model @param {string} text */
  #show(model, text) {
    this.#texts.value = { ...this.#texts.peek(), [model]: text };
  }
}

/** @param {Drafts} drafts @param {string} model */
export function useDraft(drafts, model) {
  useEffect(() => void drafts.load(model).catch(showError), [drafts, model]);
  return drafts.get(model);
}
