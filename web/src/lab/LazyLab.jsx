import { signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { showError } from "../state/notices.js";

const loaded = signal(/** @type {typeof import("./Lab.jsx") | null} */ (null));

/** The laboratory, fetched when it is first shown. */
export function LazyLab() {
  useEffect(() => {
    import("./Lab.jsx").then(
      (module) => (loaded.value = module),
      () => showError("The laboratory could not be loaded. Check the connection and reload."),
    );
  }, []);
  const Lab = loaded.value?.Lab;
  return Lab ? <Lab /> : <p class="muted">Loading the laboratory…</p>;
}
