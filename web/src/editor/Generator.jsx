import { useState } from "preact/hooks";
import { call, PythonError } from "../python/client.js";
import { fields } from "../state/catalog.js";
import { model } from "../state/document.js";
import { openDocument } from "../state/open.js";
import { Button, Dialog, Labelled } from "../ui/index.js";
import { FieldInput } from "./FieldInput.jsx";

/** The dialog that makes a seeded random instance of the current model. @param {{onClose: () => void}} props */
export function Generator({ onClose }) {
  const { name, generators, parameters } = model.value;
  const [generator, setGenerator] = useState(generators[0]);
  const [values, setValues] = useState(/** @type {Record<string, unknown>} */ ({ jobs: 50, seed: 0 }));
  const [problem, setProblem] = useState(/** @type {Error | null} */ (null));
  const [busy, setBusy] = useState(false);
  const chosen = [...parameters, ...generator.options];
  const inputs = [fields.jobs, fields.seed, ...chosen];
  const faulty = problem instanceof PythonError && inputs.find(({ key }) => key === problem.field);

  /** @param {Event} event */
  async function submit(event) {
    event.preventDefault();
    if (busy) return;
    setBusy(true);
    const { jobs, seed = 0 } = values;
    const settings = Object.fromEntries(chosen.map(({ key }) => [key, values[key]]));
    try {
      const { instance } = await call("page.generate", {
        model: name,
        generator: generator.name,
        jobs,
        seed,
        settings,
      });
      openDocument({ instance: { ...instance, name: `Random ${generator.name}, seed ${seed}` } });
      onClose();
    } catch (error) {
      setProblem(/** @type {Error} */ (error));
      setBusy(false);
    }
  }

  const footer = (
    <Button variant="primary" type="submit" form="generator" aria-busy={busy}>
      {busy ? "Generating…" : "Generate"}
    </Button>
  );
  return (
    <Dialog title="Generate random jobs" onClose={onClose} footer={footer}>
      <form id="generator" class="stack" onSubmit={submit}>
        <p class="muted">The same seed always gives the same jobs. They open as a new instance.</p>
        <Labelled label="Kind" hint={generator.summary}>
          <select
            value={generator.name}
            onChange={(event) => setGenerator(generators[event.currentTarget.selectedIndex])}
          >
            {generators.map((each) => (
              <option key={each.name}>{each.name}</option>
            ))}
          </select>
        </Labelled>
        <div class="field-grid">
          {inputs.map((field) => (
            <FieldInput
              key={field.key}
              field={field}
              value={values[field.key]}
              placeholder={parameters.includes(field) || field.default === null ? "automatic" : undefined}
              fault={field === faulty ? String(problem?.cause) : undefined}
              onChange={(value) => setValues({ ...values, [field.key]: value })}
            />
          ))}
        </div>
        {problem && !faulty && (
          <p class="callout danger" role="alert">
            {problem.message}
          </p>
        )}
      </form>
    </Dialog>
  );
}
