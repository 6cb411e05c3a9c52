// What the map can be coloured by.
import { html } from "/vendor/lit-html.js";
import { number } from "../format.js";

/** @import { Result, Track } from "../types" */

/**
 * @typedef {object} Colouring One with neither `of` nor `variable` colours tracks by their status.
 * @property {string} key
 * @property {string} label
 * @property {string} [unit]
 * @property {number} [digits]
 * @property {(track: Track) => number | null} [of] A track's mean.
 * @property {string} [variable] A map of grid.nc.
 * @property {boolean} [diverging]
 */

const RATE = { unit: "m w.e. a year", digits: 3 };

/** @type {Colouring[]} */
export const MEASURES = [
  { key: "accumulation", label: "Accumulation along the tracks", ...RATE, of: (track) => track.accumulation },
  { key: "thickness", label: "Ice thickness", unit: "m of ice", digits: 0, of: (track) => track.thickness_m },
];

/** Those that a result has values for. @param {Result | undefined} result @param {Track[]} tracks @returns {Colouring[]} */
export const colouringsOf = (result, tracks) => [
  ...MEASURES.filter((measure) => tracks.some((track) => measure.of?.(track) !== null)),
  ...(result?.grids.length ? [
    { key: "grid", label: "Grid: accumulation", ...RATE, variable: "accumulation" },
    { key: "error", label: "Grid: standard error", ...RATE, variable: "standard_error" },
  ] : []),
  ...(result?.climate_model ? [{ key: "climate", label: "Grid: radar less climate model", ...RATE, variable: "model_difference", diverging: true }] : []),
  { key: "status", label: "Status" },
];

/** @param {import("../colours.js").Scale} scale @param {Colouring} colouring */
export const ramp = ({ low, high, diverging }, { digits, unit }) =>
  html`<span>${number(low, digits)}</span><span class="ramp ${diverging ? "diverging" : ""}"></span><span>${number(high, digits, unit)}</span>`;
