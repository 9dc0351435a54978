import { useLayoutEffect, useRef, useState } from "preact/hooks";

/**
 * A ref for an element, and that element's width: 0 until it has been laid out.
 * @returns {[import("preact").RefObject<HTMLDivElement | null>, number]}
 */
export function useWidth() {
  const ref = useRef(/** @type {HTMLDivElement | null} */ (null));
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const element = /** @type {HTMLDivElement} */ (ref.current);
    // Drawing changes the element's height, which an observer must not be told of in the same frame.
    const observer = new ResizeObserver(() => requestAnimationFrame(() => setWidth(element.clientWidth)));
    observer.observe(element);
    setWidth(element.clientWidth);
    return () => observer.disconnect();
  }, []);
  return [ref, width];
}
