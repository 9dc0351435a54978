import "./app.css";
import { useEffect } from "preact/hooks";
import { Editor } from "../editor/Editor.jsx";
import { LazyLab } from "../lab/LazyLab.jsx";
import { SharePanel } from "../links/Share.jsx";
import { runtime } from "../python/client.js";
import { area } from "../state/area.js";
import { instance, redo, undo } from "../state/document.js";
import { Header } from "./Header.jsx";
import { Messages } from "./Messages.jsx";
import { Plan } from "./Plan.jsx";
import { Title } from "./Title.jsx";

/** Text fields and dialogs keep their own undo. @param {KeyboardEvent} event */
function undoKeys(event) {
  const own = /** @type {Element} */ (event.target).closest("input, textarea, [contenteditable], dialog");
  const action = { z: event.shiftKey ? redo : undo, y: redo }[event.key?.toLowerCase()];
  if (!action || own || event.defaultPrevented || event.altKey || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  action();
}

export function App() {
  const { name } = instance.value;
  useEffect(() => {
    document.title = name ? `${name} · Makespan` : "Makespan";
  }, [name]);
  useEffect(() => {
    document.addEventListener("keydown", undoKeys);
    return () => document.removeEventListener("keydown", undoKeys);
  }, []);
  return (
    <>
      <Header />
      <main class="workbench" data-python={runtime.value.phase}>
        <div class="main-column">
          <Messages />
          <SharePanel />
          <Title />
          {area.value === "plan" ? <Plan /> : <LazyLab />}
        </div>
        <Editor />
      </main>
    </>
  );
}
