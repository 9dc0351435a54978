/**
 * The chart's paints, as SVG attributes. Jobs' colours carry dark text on any page and the rest follows
 * `currentColor`, so the same picture serves light, dark and export with no style sheet.
 */

/** @import { Layout } from "./layout.js" */
/** @typedef {Record<string, string | number>} Paint */

export const INK = "#14202b";
export const FRAME = {
  fill: "currentColor",
  "fill-opacity": 0.05,
  stroke: "currentColor",
  "stroke-opacity": 0.3,
};
export const LEADS = [0.13, 0.26].map((opacity) => ({ fill: "currentColor", "fill-opacity": opacity }));
export const QUIET = { fill: "currentColor", "fill-opacity": 0.72 };
export const LINES = {
  makespan: { stroke: "currentColor" },
  bound: { stroke: "#e8590c", "stroke-dasharray": "5 3" },
  marker: { stroke: "#9c6ade", "stroke-dasharray": "2 2" },
};

const HATCHES = {
  wait: { ground: 0, stripe: "#8f99a5" },
  saved: { ground: 0.75, stripe: "#4fb893" },
  added: { ground: 0.8, stripe: "#e8693f" },
};

/**
 * @param {string} id The chart's own prefix.
 * @param {keyof typeof HATCHES} name
 */
export const hatch = (id, name) => ({ fill: `url(#${id}-${name})` });

/** @param {{id: string}} props */
export function Hatches({ id }) {
  return Object.entries(HATCHES).map(([name, { ground, stripe }]) => (
    <pattern
      key={name}
      id={`${id}-${name}`}
      width="5"
      height="5"
      patternUnits="userSpaceOnUse"
      patternTransform="rotate(45)"
    >
      <path d="M0 0h5v5H0z" fill="#fff" fill-opacity={ground} />
      <path d="M0 0h1.2v5H0z" fill={stripe} />
    </pattern>
  ));
}

const MAX_KEYS = 18;

/**
 * The legend: names, each with the paints of its swatch, if it has one.
 * @param {Layout} layout
 * @param {string} id
 * @returns {{name: string, paints: Paint[]}[]}
 */
export function keysOf({ scene, job, change }, id) {
  const { title, names, colours } = scene.colouring;
  const changed = job.find((each) => change(each) !== 0);
  /** @type {{name: string, paints: Paint[]}[]} */
  const keys = [
    { name: title, paints: [] },
    ...names.slice(0, MAX_KEYS).map((name, group) => ({ name, paints: [{ fill: colours[group] }] })),
  ];
  if (names.length > MAX_KEYS) keys.push({ name: `and ${names.length - MAX_KEYS} more`, paints: [] });
  keys.push(...scene.lead.map(([name], part) => ({ name, paints: [LEADS[part]] })));
  if (changed !== undefined) {
    const paints = [{ fill: colours[0] }, hatch(id, change(changed) < 0 ? "saved" : "added")];
    keys.push({ name: scene.change, paints });
  }
  if (scene.awaited.length) keys.push({ name: "Waiting for a release", paints: [hatch(id, "wait")] });
  return keys;
}

/** @param {{paints: Paint[]}} props */
export function Swatch({ paints }) {
  return paints.map((paint, at) => <rect key={at} width="12" height="12" rx="3" {...paint} />);
}
