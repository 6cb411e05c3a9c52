// One campaign's layers: an outline of the whole transect, and finer lines around the view.
import { get } from "../api.js";

/** @import { Line, View } from "../types" */
/** @import { uPlot } from "/vendor/uplot.js" */

export class Lines {
  /** @type {{from: number, to: number, lines: Line[]} | null} */
  #near = null;
  #asked = 0;
  #fetch;

  /** @param {string} route The transect's. @param {string} version The result's. @param {string | null} overlay @param {AbortSignal} signal */
  constructor(route, version, overlay, signal) {
    this.overlay = overlay;
    /** @type {Line[]} */
    this.whole = [];
    /** @type {(query: import("../api.js").Query) => Promise<Line[]>} */
    this.#fetch = (query) => get(`${route}/layers`, signal, { version, overlay, ...query });
  }

  async fetchWhole() {
    this.whole = await this.#fetch({ points: 1200 });
  }

  /** With a view's width to spare on each side, so that panning finds them there. @param {View} view */
  async fetchNear(view) {
    const [turn, width] = [++this.#asked, view.to - view.from];
    const [from, to] = [view.from - width, view.to + width];
    const lines = await this.#fetch({ from, to, points: 3000 });
    this.#near = turn === this.#asked ? { from, to, lines } : this.#near;
  }

  /** The finest that are at hand. @param {View} view */
  around(view) {
    return this.#near && this.#near.from <= view.from && this.#near.to >= view.to ? this.#near.lines : this.whole;
  }

  /** @param {uPlot} plot @param {View} view @param {(line: Line) => {colour: string, dash: number[]} | null} penOf Null hides a line. */
  paint(plot, view, penOf) {
    const { ctx, bbox } = plot;
    const [xScale, yScale] = [bbox.width / (view.to - view.from), bbox.height / (view.bottom - view.top)];
    ctx.lineWidth = 1.5 * devicePixelRatio;
    ctx.lineJoin = "round";
    for (const line of this.around(view)) {
      const pen = line.x[0] <= view.to && line.x[line.x.length - 1] >= view.from && penOf(line);
      if (pen) {
        ctx.strokeStyle = pen.colour;
        ctx.setLineDash(pen.dash.map((length) => length * devicePixelRatio));
        ctx.beginPath();
        line.x.forEach((x, at) => {
          if ((line.x[at + 1] ?? x) >= view.from && (line.x[at - 1] ?? x) <= view.to) {
            // A lone pick is drawn as a short dash.
            const [left, top] = [bbox.left + (x - view.from) * xScale, bbox.top + (line.y[at] - view.top) * yScale];
            ctx.lineTo(left, top);
            ctx.lineTo(line.x.length === 1 ? left + 2 : left, top);
          }
        });
        ctx.stroke();
      }
    }
  }
}
