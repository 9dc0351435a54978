import { edited, selection, setEdited, shown, stale } from "../state/document.js";
import { solving } from "../state/solver.js";
import { Button } from "../ui/index.js";
import { compare, move, refusal, replaying, takeBack } from "./editing.js";
import { Gantt } from "./Gantt.jsx";

/** @import { View } from "./types.js" */

/** The workbench's chart, on which jobs can be moved by hand. */
export function ChartPanel() {
  const view = shown.value;
  if (!view) return null;
  const editable = !stale.value && !solving.value;
  return (
    <div>
      <Gantt
        view={view}
        main
        selection={selection}
        onMove={editable ? (slot, target) => replaying.value || move(view, slot, target) : undefined}
      />
      <div role="status" data-testid="move-note">
        {editable && <Note view={view} />}
      </div>
    </div>
  );
}

/** @param {{view: View}} props */
function Note({ view }) {
  if (replaying.value) return <p class="chart-note muted">Replaying your move…</p>;
  if (refusal.value?.view === view) {
    const { text, offer } = refusal.value;
    return (
      <div class="chart-note callout warning">
        <p>{text}</p>
        {offer && (
          <Button small onClick={offer.act}>
            {offer.label}
          </Button>
        )}
        <Button small variant="quiet" onClick={() => (refusal.value = null)}>
          Dismiss
        </Button>
      </div>
    );
  }
  if (view !== edited.value) {
    return (
      <div class="chart-note muted">
        <p>
          Select a job and drag it to try it elsewhere.{" "}
          <span class="chart-keys">Or use the arrow keys, and Enter to pick it up and put it down.</span>
        </p>
      </div>
    );
  }
  return (
    <div class="chart-note callout">
      <p>{compare(view)}</p>
      <Button small onClick={takeBack}>
        Take back
      </Button>
      <Button small variant="quiet" onClick={() => setEdited(null)}>
        Discard all moves
      </Button>
    </div>
  );
}
