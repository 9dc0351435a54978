/** Instances on which a paper's method, typed in as printed, goes wrong. Python computes every figure. */

import { signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { formatNumber } from "../../lib/format.js";
import { call } from "../../python/client.js";
import { models } from "../../state/catalog.js";
import { model } from "../../state/document.js";
import { showError } from "../../state/notices.js";
import { openDocument } from "../../state/open.js";
import { Button, Card } from "../../ui/index.js";
import { Figures } from "../parts.jsx";
import { explain } from "./walk.js";

/**
 * @typedef {object} Example
 * @property {string} name
 * @property {string} title
 * @property {string} story
 * @property {string} algorithm
 * @property {import("../../types.js").Instance} instance
 * @property {number | string} printed
 * @property {number} repaired
 * @property {number} best
 * @property {boolean} proved
 */

const examples = signal(/** @type {Example[] | null} */ (null));

export function Counterexamples() {
  useEffect(() => {
    if (!examples.value)
      call("lab.counterexamples").then((reply) => (examples.value = reply.examples), showError);
  }, []);
  const ordered = [model.value, ...models.filter(({ name }) => name !== model.value.name)];
  return (
    <Card title="Where the papers, typed in as printed, go wrong">
      <div class="stack">
        {!examples.value && <p class="muted">Computing the figures…</p>}
        {ordered.flatMap(({ name, title }) =>
          (examples.value ?? [])
            .filter((example) => example.instance.model === name)
            .map((example) => <Worked key={`${name} ${example.name}`} example={example} topic={title} />),
        )}
      </div>
    </Card>
  );
}

/** @param {{example: Example, topic: string}} props */
function Worked({ example, topic }) {
  const { title, story, algorithm, instance, printed, repaired, best, proved } = example;
  const stepThrough = () => {
    explain(algorithm, instance, "the counter-example");
    document.getElementById("lab-walk")?.scrollIntoView({ block: "center" });
  };
  return (
    <article class="lab-example" aria-label={title}>
      <div>
        <p class="muted">{topic}</p>
        <h3>{title}</h3>
        <p>{story}</p>
      </div>
      <div class="stack">
        <Figures
          figures={[
            ["As printed", typeof printed === "string" ? printed : formatNumber(printed), "lab-wrong"],
            [`Repaired ${algorithm}`, formatNumber(repaired)],
            [proved ? "Proved optimum" : "Best found", formatNumber(best), "lab-right"],
          ]}
        />
        <div class="row">
          <Button small onClick={stepThrough}>
            Step through the repair
          </Button>
          <Button
            small
            variant="quiet"
            onClick={() => openDocument({ instance, story, settings: { algorithm } })}
          >
            Open as my instance
          </Button>
        </div>
      </div>
    </article>
  );
}
