import "./lists.css";
import { examplesOf, models } from "../state/catalog.js";
import { openBlank, openExample } from "../state/open.js";
import { Button, Dialog } from "../ui/index.js";

/** @param {{onClose: () => void}} props */
export function Examples({ onClose }) {
  /** @param {() => void} open */
  const choose = (open) => () => {
    open();
    onClose();
  };
  return (
    <Dialog title="Examples" wide onClose={onClose}>
      {models.map((model) => (
        <section key={model.name} class="example-group">
          <div class="card-head">
            <h3 title={model.paper}>
              {model.title} <span class="muted">{model.notation}</span>
            </h3>
            <Button small variant="quiet" icon="plus" onClick={choose(() => openBlank(model.name))}>
              Start empty
            </Button>
          </div>
          <div class="example-list">
            {examplesOf(model.name).map((example) => (
              <button key={example.instance.name} type="button" onClick={choose(() => openExample(example))}>
                <b>{example.instance.name}</b>
                <span class="muted">{example.story}</span>
              </button>
            ))}
          </div>
        </section>
      ))}
    </Dialog>
  );
}
