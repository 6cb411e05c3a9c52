// The echogram with its layers. uPlot gives the axes and the crosshair, and the rest is painted on its canvas.
import { AXIS, chart } from "../charts.js";
import { LAYERS, ORANGE, RED, SKY } from "../colours.js";
import { debounced, reportOutage } from "../live.js";
import { Lines } from "./lines.js";
import { nearest, Probe } from "./probe.js";
import { Tiles } from "./tiles.js";
import { Viewport } from "./viewport.js";

/** @import { Line, Transect, View } from "../types" */
/** @import { uPlot } from "/vendor/uplot.js" */

const NO_DATA = "#dde6ee", NO_ECHOGRAM = "#1b2733";

export class Viewer {
  /** The numbers of the layers that are switched off. @type {Set<number>} */
  hidden = new Set();
  /** Another campaign's. @type {Lines | null} */
  overlay = null;
  #frame = 0;

  /**
   * @param {HTMLElement} box
   * @param {{route: string, transect: Transect, lines: Lines, view: View, signal: AbortSignal, changed: () => void}} subject
   */
  constructor(box, { route, transect, lines, view, signal, changed }) {
    this.route = route;
    this.transect = transect;
    this.lines = lines;
    this.view = view;
    this.signal = signal;
    this.changed = changed;
    this.places = new Map(transect.layers.filter(({ layer }) => layer > 0).map(({ layer }, place) => [layer, place]));
    this.tiles = transect.tiles && new Tiles(route, transect, transect.tiles, (failure) => (failure ? reportOutage(failure) : this.redraw()));
    this.probe = new Probe(route, transect.version, signal, () => this.redraw());
    this.plot = chart(box, this.#options(), [[transect.across.from, transect.across.to], [null, null]], signal);
    const settle = debounced(signal, 80, () => this.#fetch());
    this.viewport = new Viewport(this.plot.over, transect, view, () => {
      this.redraw();
      settle();
    });

    const watcher = new ResizeObserver(() => this.viewport.resized());
    watcher.observe(this.plot.over);
    signal.addEventListener("abort", () => watcher.disconnect());

    // A finger does not move before it taps.
    for (const type of /** @type {const} */ (["pointermove", "pointerdown"])) {
      this.plot.over.addEventListener(type, (event) => {
        const { left, top } = this.plot.over.getBoundingClientRect();
        this.readAt(this.plot.posToVal(event.clientX - left, "x"), this.plot.posToVal(event.clientY - top, "y"));
      });
    }
  }

  /** The pick that is being read. */
  get pick() {
    return nearest(this.#shownPicks(), this.probe.y);
  }

  /** With an overlay, colour tells the two campaigns apart instead. @param {number} layer */
  colourOf(layer) {
    if (this.overlay) {
      return SKY;
    }
    return layer === 0 ? RED : LAYERS[(this.places.get(layer) ?? 0) % LAYERS.length];
  }

  /** @param {number} x @param {number} y */
  readAt(x, y) {
    if (this.transect.layers.length > 0) {
      this.probe.moveTo(x, y, this.overlay?.whole.length ? this.overlay.overlay : null);
    }
  }

  /** Reads the middle of the view, at the next layer up or down. @param {-1 | 0 | 1} step */
  readLayer(step) {
    const [picks, pick] = [this.#shownPicks(), this.pick];
    const next = pick && (picks[picks.indexOf(pick) + step] ?? pick);
    this.readAt((this.view.from + this.view.to) / 2, next?.y ?? this.view.top);
  }

  /** Shows another stretch, and reads the middle of it. @param {number} from @param {number} to */
  jumpTo(from, to) {
    this.viewport.goTo(from, to);
    this.readAt((from + to) / 2, this.probe.y);
  }

  /** @param {string | null} campaign */
  async showOverlay(campaign) {
    const lines = (this.overlay = campaign ? new Lines(this.route, this.transect.version, campaign, this.signal) : null);
    this.probe.other = null;
    await lines?.fetchWhole();
    if (this.probe.reading) {
      this.readAt(this.probe.reading.x, this.probe.y);
    }
    this.#fetch();
  }

  redraw() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      if (!this.signal.aborted) {
        this.plot.setData(this.plot.data);
        this.changed();
      }
    });
  }

  #shownPicks() {
    return this.probe.reading?.picks.filter((pick) => !this.hidden.has(pick.layer)) ?? [];
  }

  #fetch() {
    const { across } = this.transect;
    const zoomed = this.view.to - this.view.from < 0.8 * (across.to - across.from);
    reportOutage(null);
    if (this.probe.x < this.view.from || this.probe.x > this.view.to) {
      this.readLayer(0);
    }
    this.tiles?.fetch(this.view, this.plot.bbox.width);
    for (const lines of zoomed ? [this.lines, this.overlay] : []) {
      lines?.fetchNear(this.view).then(() => this.redraw(), reportOutage);
    }
    this.redraw();
  }

  /** @returns {Omit<uPlot.Options, "width" | "height">} */
  #options() {
    const axis = { ...AXIS, grid: { show: false } };
    return {
      legend: { show: false },
      padding: [10, 14, 0, 0],
      cursor: { drag: { x: false, y: false }, points: { show: false }, bind: { mousedown: () => null, dblclick: () => null } },
      scales: { x: { time: false, range: () => [this.view.from, this.view.to] }, y: { dir: -1, range: () => [this.view.top, this.view.bottom] } },
      axes: [{ ...axis, label: this.transect.across.title, size: 28, space: 80 }, { ...axis, label: this.transect.down.title, size: 56 }],
      series: [{}, {}],
      hooks: { draw: [(plot) => this.#paint(plot)] },
    };
  }

  /** @param {uPlot} plot */
  #paint(plot) {
    const { ctx, bbox } = plot;
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    ctx.clip();
    ctx.fillStyle = this.tiles ? NO_DATA : NO_ECHOGRAM;
    ctx.fill();
    this.tiles?.paint(plot, this.view);
    this.lines.paint(plot, this.view, (line) => this.#penOf(line));
    this.overlay?.paint(plot, this.view, (line) => ({ colour: ORANGE, dash: line.bridged ? [2, 3] : [7, 4] }));
    this.#markPick(plot);
    ctx.restore();
  }

  /** @param {Line} line */
  #penOf({ layer, bridged }) {
    if (this.hidden.has(layer)) {
      return null;
    }
    return bridged ? { colour: "#fff", dash: [2, 3] } : { colour: this.colourOf(layer), dash: [] };
  }

  /** @param {uPlot} plot */
  #markPick(plot) {
    const [{ ctx }, { pick }, { reading }] = [plot, this, this.probe];
    if (pick && reading) {
      ctx.setLineDash([]);
      ctx.beginPath();
      ctx.arc(plot.valToPos(reading.x, "x", true), plot.valToPos(pick.y, "y", true), 5 * devicePixelRatio, 0, 2 * Math.PI);
      Object.assign(ctx, { fillStyle: this.colourOf(pick.layer), strokeStyle: "#fff", lineWidth: 2 * devicePixelRatio });
      ctx.fill();
      ctx.stroke();
    }
  }
}
