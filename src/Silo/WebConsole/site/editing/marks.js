// Paints the corrections, the draft and the keyboard's cursor on the echogram.
import { paintLabel } from "../viewer/labels.js";
import { correctionName } from "./tools.js";

/** @import { uPlot } from "/vendor/uplot.js" */

/** A checked stretch has only a strip at the foot, so that its echo stays clear. @type {Record<string, {colour: string, height: number}>} */
const BANDS = { reject: { colour: "#d55e0070", height: 1 }, check: { colour: "#009e73", height: 0.012 } };

/** @param {uPlot} plot @param {import("../viewer/viewer.js").Viewer} viewer @param {import("./editor.js").Editor} editor @param {{from: number, to: number} | null} reviewed */
export function paintMarks(plot, viewer, editor, reviewed) {
  const { ctx, bbox } = plot;
  const left = (/** @type {number} */ x) => plot.valToPos(x, "x", true);
  const top = (/** @type {number} */ y) => plot.valToPos(y, "y", true);

  /** @param {() => void} trace @param {number[]} [dash] White on dark, to show on any echo. */
  function stroke(trace, dash = []) {
    ctx.beginPath();
    trace();
    for (const [colour, width] of /** @type {const} */ ([["#1b2733", 4], ["#fff", 2]])) {
      Object.assign(ctx, { strokeStyle: colour, lineWidth: width * devicePixelRatio });
      ctx.setLineDash(dash.map((length) => length * devicePixelRatio));
      ctx.stroke();
    }
  }

  const square = (/** @type {number} */ x, /** @type {number} */ y, half = 4 * devicePixelRatio) => stroke(() => ctx.rect(left(x) - half, top(y) - half, 2 * half, 2 * half));
  const upright = (/** @type {number} */ x) => stroke(() => [bbox.top, bbox.top + bbox.height].forEach((y) => ctx.lineTo(left(x), y)), [6, 5]);

  for (const correction of viewer.transect.corrections.filter(({ x }) => x.length > 0).toReversed()) {
    const { action, x, y } = correction;
    const last = x.length - 1;
    if (BANDS[action]) {
      ctx.fillStyle = BANDS[action].colour;
      ctx.fillRect(left(x[0]), bbox.top + bbox.height, left(x[last]) - left(x[0]), -BANDS[action].height * bbox.height);
    } else if (action !== "layers") {
      new Set([0, last]).forEach((end) => square(x[end], y[end]));
    }
    paintLabel(ctx, correctionName(correction), left(x[0]) + 8 * devicePixelRatio, BANDS[action] ? bbox.top + bbox.height - 16 * devicePixelRatio : top(y[0]) - 12 * devicePixelRatio, "left");
  }

  (reviewed ? [reviewed.from, reviewed.to] : []).forEach(upright);
  const { points, tool } = editor;
  if (tool?.takes === "echo") {
    stroke(() => points.forEach(({ x, y }) => ctx.lineTo(left(x), top(y))));
  }
  for (const { x, y } of tool?.takes === "echo" ? points.filter((_, index) => index === 0 || index === points.length - 1) : points) {
    (tool?.takes === "trace" ? upright : square)(x, y);
  }
  if (tool && viewer.usesKeys) {
    square(viewer.probe.x, viewer.probe.y, 8 * devicePixelRatio);
  }
}
