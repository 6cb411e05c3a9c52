// The ways to correct a transect.

/**
 * @typedef {object} Tool
 * @property {string} key
 * @property {string} label
 * @property {string} action As in a table of corrections.
 * @property {"pick" | "echo" | "trace"} takes What a click chooses: a traced layer, the echo near it, or only its trace.
 * @property {number} points How many clicks complete it.
 * @property {string} hint
 */

/** @type {Tool[]} */
export const TOOLS = [
  { key: "y", label: "Year", action: "year", takes: "pick", points: 1, hint: "Choose the layer whose summer you know." },
  { key: "c", label: "Crust", action: "crust", takes: "pick", points: 1, hint: "Choose a layer that is not a summer." },
  { key: "d", label: "Delete", action: "delete", takes: "pick", points: 1, hint: "Choose a layer to delete along the whole segment." },
  { key: "p", label: "Delete part", action: "delete", takes: "pick", points: 2, hint: "Choose both ends of the part of a layer to delete." },
  { key: "m", label: "Merge", action: "join", takes: "pick", points: 2, hint: "Choose the two layers that are one." },
  { key: "l", label: "Draw layer", action: "line", takes: "echo", points: Infinity, hint: "Choose points along the echo. Begin or end on a layer to replace its picks." },
  { key: "s", label: "Draw surface", action: "surface", takes: "echo", points: Infinity, hint: "Choose points along the surface's echo." },
  { key: "k", label: "Mark checked", action: "check", takes: "trace", points: 2, hint: "Choose both ends of a stretch whose picks are right." },
  { key: "x", label: "Leave out", action: "reject", takes: "trace", points: 2, hint: "Choose both ends of a stretch to leave out of the table and the grid." },
];

/** @type {Record<string, string>} */
const DONE = { crust: "Crust", delete: "Deleted", join: "Merged", line: "Drawn layer", surface: "Drawn surface", check: "Checked", reject: "Left out", layers: "Picker's file" };

/** @param {{action: string, year?: number | null}} correction */
export const correctionName = ({ action, year }) => (action === "year" ? `Summer ${year}` : DONE[action]);
