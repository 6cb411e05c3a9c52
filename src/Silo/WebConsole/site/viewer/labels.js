// Text on the echogram.

/** @import { uPlot } from "/vendor/uplot.js" */

const HEIGHT = 15;

/** @param {CanvasRenderingContext2D} ctx @param {string} text @param {number} x @param {number} y Of its middle. @param {"left" | "right"} align */
export function paintLabel(ctx, text, x, y, align) {
  Object.assign(ctx, { font: `${11 * devicePixelRatio}px Inter, sans-serif`, textAlign: "left", textBaseline: "middle", fillStyle: "#1b2733d9" });
  const [margin, height] = [3 * devicePixelRatio, HEIGHT * devicePixelRatio];
  const width = ctx.measureText(text).width + 2 * margin;
  const left = align === "left" ? x : x - width;
  ctx.fillRect(left, y - height / 2, width, height);
  ctx.fillStyle = "#fff";
  ctx.fillText(text, left + margin, y);
}

/** Names each dated layer at the right edge of the view, as far as there is room. @param {uPlot} plot @param {import("./viewer.js").Viewer} viewer */
export function paintYears(plot, { lines, view, transect, hidden }) {
  const years = new Map(transect.layers.map(({ layer, year }) => [layer, year]));
  const edge = view.to - 0.02 * (view.to - view.from);
  const ends = lines.around(view).filter(({ layer, x }) => years.get(layer) && !hidden.has(layer) && x[0] <= edge && x[x.length - 1] >= edge)
    .map(({ layer, x, y }) => ({ year: years.get(layer), top: plot.valToPos(y[x.findLastIndex((each) => each <= edge)], "y", true) }));
  let free = -Infinity;
  for (const { year, top } of ends.toSorted((a, b) => a.top - b.top)) {
    if (top >= free) {
      paintLabel(plot.ctx, `${year}`, plot.bbox.left + plot.bbox.width, top, "right");
      free = top + HEIGHT * devicePixelRatio;
    }
  }
}
