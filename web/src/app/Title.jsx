import { runtime, startShare } from "../python/client.js";
import { area } from "../state/area.js";
import { current, instance, rename } from "../state/document.js";

/** The instance's name and story, and the progress of Python's start. */
export function Title() {
  const { phase } = runtime.value;
  return (
    <div class="title">
      <input
        aria-label="Name"
        placeholder="Untitled"
        maxLength={1000}
        value={instance.value.name ?? ""}
        onInput={(event) => rename(event.currentTarget.value)}
      />

      {phase === "loading" && (
        <label class="loading muted">
          Starting Python <progress value={startShare.value} />
        </label>
      )}
      {area.value === "plan" && current.value.story && <p class="muted">{current.value.story}</p>}
    </div>
  );
}
