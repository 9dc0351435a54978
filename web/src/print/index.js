/** The chart and the run sheets, for use outside the page. None of this needs Python. */

export { chartPng, chartSvg } from "./image.jsx";
export { printRunSheets } from "./sheets.jsx";
