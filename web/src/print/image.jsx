/** The whole chart as a standalone image, light on any page, with its title and legend. */

import { render } from "preact";
import { Frame } from "../gantt/frame.js";
import { Picture } from "../gantt/Picture.jsx";
import { INK, keysOf, QUIET, Swatch } from "../gantt/paints.jsx";
import { FONT, FONT_SIZE, fitted, textWidth } from "../gantt/text.js";

/** @import { View } from "../gantt/types.js" */

const [WIDTH, MARGIN, HEADING, ROW] = [1200, 24, 48, 20];
const MAX_LANES = 300;
const ID = "makespan";
const NOT_XML = /[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

/**
 * The legend's entries, wrapped into rows.
 * @param {Frame} frame
 */
function placeKeys({ layout, left, right }) {
  let [x, y] = [left, 0];
  const keys = keysOf(layout, ID).map(({ name, paints }) => ({ name: fitted(name, 200), paints }));
  if (layout.lanes > MAX_LANES) {
    keys.push({ name: `The first ${MAX_LANES} of ${layout.lanes} lanes are shown.`, paints: [] });
  }
  return keys.map(({ name, paints }) => {
    const indent = paints.length ? 17 : 0;
    const width = indent + textWidth(name);
    if (x + width > right) [x, y] = [left, y + ROW];
    x += width + 16;
    return { name, paints, x: x - width - 16, y, indent };
  });
}

/** @param {View} view */
export function chartSvg(view) {
  const lanes = Math.min(view.result.schedule.length, MAX_LANES);
  const frame = new Frame(view, { width: WIDTH - 2 * MARGIN, room: Math.max(640, lanes * 18) });
  const keys = placeKeys(frame);
  const height = HEADING + frame.height + keys[keys.length - 1].y + ROW + MARGIN + 8;
  const { name, unit } = frame.layout.scene;
  const holder = document.createElement("div");
  render(
    <svg
      width={WIDTH}
      height={height}
      viewBox={`0 0 ${WIDTH} ${height}`}
      role="img"
      style={{ color: INK }}
      font-family={FONT}
      font-size={FONT_SIZE}
    >
      <title>{name ?? "Schedule"}</title>
      <rect width={WIDTH} height={height} fill="#fff" />
      <text x={MARGIN} y="32" font-size="16" font-weight="600" fill={INK}>
        {fitted(name ?? "Schedule", 600)}
      </text>
      <text x={WIDTH - MARGIN} y="32" text-anchor="end" {...QUIET}>
        {unit && fitted(`Times in ${unit}`, 200)}
      </text>
      <g transform={`translate(${MARGIN} ${HEADING})`}>
        <Picture frame={frame} id={ID} />
        {keys.map(({ name, paints, x, y, indent }, at) => (
          <g key={at} transform={`translate(${x} ${frame.height + 12 + y})`}>
            <Swatch paints={paints} />
            <text x={indent} y="10" {...QUIET}>
              {name}
            </text>
          </g>
        ))}
      </g>
    </svg>,
    holder,
  );
  const text = new XMLSerializer().serializeToString(holder.children[0]).replace(NOT_XML, "\ufffd");
  render(null, holder);
  return new Blob([text], { type: "image/svg+xml" });
}

/**
 * The chart at twice its size, for sharp slides and print.
 * @param {View} view
 * @returns {Promise<Blob>}
 */
export async function chartPng(view) {
  const image = new Image();
  image.src = URL.createObjectURL(chartSvg(view));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = Object.assign(document.createElement("canvas"), {
    width: image.width * 2,
    height: image.height * 2,
  });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await new Promise((resolve) => canvas.toBlob(resolve, "image/png"));
  if (!png) throw new Error("This browser cannot make so large a PNG. Export the chart as SVG instead.");
  return png;
}
