import { useEffect, useState } from "preact/hooks";
import { useWidth } from "../gantt/width.js";
import "./plots.css";

/** @typedef {typeof import("@observablehq/plot")} Library */

/**
 * A figure by Observable Plot, which is loaded when the first one is shown. It follows its parent's width.
 * Series take the colours "var(--series-0)" to "var(--series-7)".
 * @param {object} props
 * @param {string} props.label What the figure shows, for screen readers.
 * @param {(Plot: Library, width: number) => import("@observablehq/plot").PlotOptions} props.options
 */
export function Plot({ label, options }) {
  const [holder, width] = useWidth();
  const [library, setLibrary] = useState(/** @type {Library | null | undefined} */ (undefined));
  useEffect(() => {
    import("@observablehq/plot").then(setLibrary, () => setLibrary(null));
  }, []);
  useEffect(() => {
    if (!library || !width) return;
    const figure = library.plot({ width, height: 240, ...options(library, width) });
    // The holder speaks for the whole figure.
    figure.setAttribute("aria-hidden", "true");
    holder.current?.replaceChildren(figure);
  }, [library, width, options]);
  return (
    <>
      <div class="plot" ref={holder} role="img" aria-label={label} />
      {library === null && (
        <p class="muted">The plot could not be loaded. Check the connection and reload.</p>
      )}
    </>
  );
}
