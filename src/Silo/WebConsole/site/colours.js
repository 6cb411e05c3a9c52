// Colours that people with any common colour blindness can tell apart.

/** From Okabe and Ito's palette. */
export const BLUE = "#0072b2", SKY = "#56b4e9", ORANGE = "#e69f00", GREEN = "#009e73", RED = "#d55e00", PINK = "#cc79a7", YELLOW = "#f0e442", GREY = "#7c8894";

/** On white. */
export const SERIES = [BLUE, ORANGE, GREEN, PINK, SKY, RED, "#1b2733"];

/** On an echogram, as in echogram.png. */
export const LAYERS = [SKY, ORANGE, GREEN, YELLOW, PINK];

/** Stops of viridis, by van der Walt and Smith. console.css has the same for the map's legend. */
const VIRIDIS = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];

/** For differences, as in climate-difference.png. console.css has the same. */
const DIVERGING = [[213, 94, 0], [232, 228, 218], [0, 114, 178]];

/** @typedef {{low: number, high: number, diverging: boolean, colourOf: (value: number) => string}} Scale */

/** Colours for all but the farthest few of some values. @param {number[]} values @param {boolean} [diverging] Whether zero is in the middle. @returns {Scale} */
export function scaleFor(values, diverging = false) {
  const sorted = values.toSorted((a, b) => a - b);
  const [least, most] = [0.02, 0.98].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  const reach = Math.max(-least, most);
  const [low, high] = diverging ? [-reach, reach] : [least, most];
  return { low, high, diverging, colourOf: (value) => blend(diverging ? DIVERGING : VIRIDIS, high > low ? (value - low) / (high - low) : 0.5) };
}

/** @param {number[][]} stops @param {number} share From 0 to 1. */
function blend(stops, share) {
  const place = Math.min(Math.max(share, 0), 0.9999) * (stops.length - 1);
  const [from, to] = stops.slice(Math.floor(place));
  return `rgb(${from.map((value, channel) => Math.round(value + (to[channel] - value) * (place % 1))).join(" ")})`;
}
