// Colours that people with any common colour blindness can tell apart.

/** From Okabe and Ito's palette. */
export const BLUE = "#0072b2", SKY = "#56b4e9", ORANGE = "#e69f00", GREEN = "#009e73", RED = "#d55e00", PINK = "#cc79a7", YELLOW = "#f0e442", GREY = "#7c8894";

/** On white. */
export const SERIES = [BLUE, ORANGE, GREEN, PINK, SKY, RED, "#1b2733"];

/** On an echogram, as in echogram.png. */
export const LAYERS = [SKY, ORANGE, GREEN, YELLOW, PINK];

/** Stops of viridis, by van der Walt and Smith. console.css has the same for the map's legend. */
const RAMP = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];

/** @param {number} share From 0 to 1. */
export function viridis(share) {
  const place = Math.min(Math.max(share, 0), 0.9999) * (RAMP.length - 1);
  const [from, to] = RAMP.slice(Math.floor(place));
  return `rgb(${from.map((value, channel) => Math.round(value + (to[channel] - value) * (place % 1))).join(" ")})`;
}
