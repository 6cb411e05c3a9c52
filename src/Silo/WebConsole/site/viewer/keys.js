// The viewer's keys. Its buttons do the same.
import { TOOLS } from "../editing/tools.js";

/** @typedef {Record<string, () => unknown>} Keys */

/** @param {import("./viewer.js").Viewer} viewer @returns {Keys} */
export function viewKeys(viewer) {
  const { viewport } = viewer;

  /** @param {number} share */
  function pan(share) {
    viewport.panAlong(share);
    viewer.readMiddle();
  }

  return {
    ArrowLeft: () => pan(-0.1),
    ArrowRight: () => pan(0.1),
    ArrowUp: () => viewer.readLayer(-1),
    ArrowDown: () => viewer.readLayer(1),
    "Shift+ArrowLeft": () => viewer.moveCursor(-0.025, 0),
    "Shift+ArrowRight": () => viewer.moveCursor(0.025, 0),
    "Shift+ArrowUp": () => viewer.moveCursor(0, -0.01),
    "Shift+ArrowDown": () => viewer.moveCursor(0, 0.01),
    PageUp: () => viewport.panDown(-0.25),
    PageDown: () => viewport.panDown(0.25),
    "+": () => viewport.zoomAlong(2),
    "=": () => viewport.zoomAlong(2),
    "-": () => viewport.zoomAlong(0.5),
    "]": () => viewport.zoomDown(1.5),
    "[": () => viewport.zoomDown(1 / 1.5),
    n: () => viewer.nextDoubt(),
    0: () => viewer.showWhole(),
  };
}

/** @param {import("./viewer.js").Viewer} viewer @param {import("../editing/editor.js").Editor} editor @param {import("../editing/review.js").Review} review @returns {Keys} */
export const editKeys = (viewer, editor, review) => ({
  ...Object.fromEntries(TOOLS.map((tool) => [tool.key, () => editor.choose(tool)])),
  Enter: () => editor.place(viewer.probe.x, viewer.probe.y),
  f: () => editor.finish(),
  Backspace: () => editor.dropLastPoint(),
  Escape: () => editor.cancel(),
  u: () => editor.undo(),
  r: () => editor.redo(),
  "Control+z": () => editor.undo(),
  "Control+Z": () => editor.redo(),
  ",": () => review.go(-1),
  ".": () => review.go(1),
  K: () => review.mark(editor, "check"),
  X: () => review.mark(editor, "reject"),
});

/** Fields keep their keys but for Escape, and buttons keep Enter. @param {HTMLElement} area @param {Keys} keys */
export function listenForKeys(area, keys) {
  area.addEventListener("keydown", (event) => {
    // Control with Alt is how some keyboards type a bracket.
    const control = event.metaKey || (event.ctrlKey && !event.altKey);
    const name = `${control ? "Control+" : event.altKey && !event.ctrlKey ? "Alt+" : ""}${event.shiftKey && event.key.length > 1 ? "Shift+" : ""}${event.key}`;
    const target = /** @type {Element} */ (event.target);
    const taken = (target.matches("input:not([type=checkbox]), select") && name !== "Escape") || (target.matches("button") && name === "Enter");
    if (Object.hasOwn(keys, name) && !taken) {
      event.preventDefault();
      keys[name]();
    }
  });
}
