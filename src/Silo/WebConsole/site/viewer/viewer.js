// The echogram with its layers: what is in view, and what is being read.
import { get } from "../api.js";
import { chart } from "../charts.js";
import { LAYERS, RED, SKY } from "../colours.js";
import { debounced, reportOutage } from "../live.js";
import { Lines } from "./lines.js";
import { plotOptions } from "./painting.js";
import { nearest, Probe } from "./probe.js";
import { Tiles } from "./tiles.js";
import { Viewport } from "./viewport.js";

/** @import { Transect, View } from "../types" */
/** @import { uPlot } from "/vendor/uplot.js" */

export class Viewer {
  /** The numbers of the layers that are switched off. @type {Set<number>} */
  hidden = new Set();
  /** Another campaign's. @type {Lines | null} */
  overlay = null;
  /** The place among the least certain stretches of the one that was shown last. */
  doubt = -1;
  /** Whether the keyboard, and not the pointer, moved the cursor last. */
  usesKeys = false;
  /** Paints above the layers. @type {(plot: uPlot) => void} */
  paintOver = () => {};
  #frame = 0;
  #refreshes = 0;
  #shown = 0;

  /**
   * @param {HTMLElement} box
   * @param {{route: string, transect: Transect, lines: Lines, home: View, view: View, signal: AbortSignal, changed: () => void}} subject
   */
  constructor(box, { route, transect, lines, home, view, signal, changed }) {
    this.box = box;
    this.route = route;
    this.transect = transect;
    this.lines = lines;
    this.home = home;
    this.view = view;
    this.signal = signal;
    this.changed = changed;
    this.tiles = transect.tiles && new Tiles(route, transect, transect.tiles, (failure) => (failure ? reportOutage(failure) : this.redraw()));
    this.probe = new Probe(route, transect.version, signal, () => this.redraw());
    this.plot = chart(box, plotOptions(this), [[transect.across.from, transect.across.to], [null, null]], signal);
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
        this.usesKeys = false;
        this.readAt(...this.placeOf(event));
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
    const place = this.transect.layers.filter((each) => each.layer > 0).findIndex((each) => each.layer === layer);
    return layer === 0 ? RED : LAYERS[Math.max(0, place) % LAYERS.length];
  }

  /** @param {number} x @param {number} y */
  readAt(x, y) {
    if (this.transect.layers.length > 0) {
      this.probe.moveTo(x, y, this.overlay?.whole.length ? this.overlay.overlay : null);
    }
  }

  /** Reads the next layer up or down from the cursor. @param {-1 | 1} step */
  readLayer(step) {
    const [picks, pick] = [this.#shownPicks(), this.pick];
    const next = pick && (picks[picks.indexOf(pick) + step] ?? pick);
    this.#readByKeys(this.#cursorIsInView() ? this.probe.x : this.#middle(), next?.y ?? this.view.top);
  }

  readMiddle() {
    this.#readByKeys(this.#middle(), this.pick?.y ?? this.view.top);
  }

  /** @param {number} along A share of the view's width. @param {number} down A share of its height. */
  moveCursor(along, down) {
    const { from, to, top, bottom } = this.view;
    const x = (this.#cursorIsInView() ? this.probe.x : this.#middle()) + along * (to - from);
    this.#readByKeys(Math.min(Math.max(x, from), to), Math.min(Math.max(this.probe.y + down * (bottom - top), top), bottom));
  }

  /** A length on the screen, on the down axis. @param {number} pixels */
  heightOf(pixels) {
    return (pixels * (this.view.bottom - this.view.top)) / this.plot.over.clientHeight;
  }

  /** @param {MouseEvent} event @returns {[x: number, y: number]} */
  placeOf(event) {
    const { left, top } = this.plot.over.getBoundingClientRect();
    return [this.plot.posToVal(event.clientX - left, "x"), this.plot.posToVal(event.clientY - top, "y")];
  }

  focus(scroll = false) {
    this.box.focus({ preventScroll: !scroll });
  }

  showWhole() {
    this.viewport.goTo(this.home.from, this.home.to);
    this.viewport.showDepths(this.home.top, this.home.bottom - this.home.top);
  }

  nextDoubt() {
    const doubtful = this.transect.certainty.least_certain;
    if (doubtful.length > 0) {
      const { from, to } = doubtful[(this.doubt = (this.doubt + 1) % doubtful.length)];
      this.jumpTo(2 * from - to, 2 * to - from);
    }
  }

  /** Takes in the corrections that anyone has made since. The years and the lines change together. */
  async refresh() {
    const turn = ++this.#refreshes;
    /** @type {Transect} */
    const transect = await get(this.route, this.signal, { version: this.transect.version });
    if (transect.corrections_version !== this.transect.corrections_version) {
      const lines = new Lines(this.route, transect.version, null, this.signal);
      await Promise.all([lines.fetchWhole(), this.#isZoomed() && lines.fetchNear(this.view)]);
      if (turn > this.#shown) {
        [this.#shown, this.transect, this.lines, this.probe.reading] = [turn, transect, lines, null];
        if (this.#cursorIsInView()) {
          this.readAt(this.probe.x, this.probe.y);
        }
        this.redraw();
      }
    }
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

  #middle() {
    return (this.view.from + this.view.to) / 2;
  }

  #cursorIsInView() {
    return this.probe.x >= this.view.from && this.probe.x <= this.view.to;
  }

  #isZoomed() {
    return this.view.to - this.view.from < 0.8 * (this.transect.across.to - this.transect.across.from);
  }

  /** @param {number} x @param {number} y */
  #readByKeys(x, y) {
    this.usesKeys = true;
    this.readAt(x, y);
  }

  #fetch() {
    reportOutage(null);
    if (this.probe.reading && !this.#cursorIsInView()) {
      this.readAt(this.#middle(), this.probe.y);
    }
    this.tiles?.fetch(this.view, this.plot.bbox.width);
    for (const lines of this.#isZoomed() ? [this.lines, this.overlay] : []) {
      lines?.fetchNear(this.view).then(() => this.redraw(), reportOutage);
    }
    this.redraw();
  }
}
