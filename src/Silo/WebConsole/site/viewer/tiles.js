// Fetches and paints the echogram's tiles. Until one arrives, a coarser one is stretched in its place.
import { apiUrl } from "../api.js";

/** @import { TileGrid, Transect, View } from "../types" */
/** @import { uPlot } from "/vendor/uplot.js" */

const MOST_KEPT = 160;

export class Tiles {
  /** The one used longest ago comes first. @type {Map<string, HTMLImageElement>} */
  #images = new Map();
  #route;
  #transect;
  #grid;
  #arrived;

  /** @param {string} route The transect's. @param {Transect} transect @param {TileGrid} grid @param {(failure: Error | null) => void} arrived */
  constructor(route, transect, grid, arrived) {
    this.#route = route;
    this.#transect = transect;
    this.#grid = grid;
    this.#arrived = arrived;
  }

  /** @param {View} view @param {number} pixels The plot's width. */
  fetch(view, pixels) {
    const level = this.#levelFor(view, pixels);
    for (const index of this.#indices(view, level)) {
      const key = `${level}/${index}`;
      const image = this.#images.get(key) ?? this.#request(key);
      this.#images.delete(key);
      this.#images.set(key, image);
    }
    [...this.#images.keys()].slice(0, -MOST_KEPT).forEach((key) => this.#images.delete(key));
  }

  /** @param {uPlot} plot @param {View} view */
  paint(plot, view) {
    const { across, down } = this.#transect;
    const wanted = this.#levelFor(view, plot.bbox.width);
    const [top, bottom] = [down.from, down.to].map((value) => plot.valToPos(value, "y", true));
    const coarser = Array.from({ length: this.#grid.levels - 1 - wanted }, (_, step) => this.#grid.levels - 1 - step);
    const complete = this.#indices(view, wanted).every((index) => this.#loaded(wanted, index));
    for (const level of complete ? [wanted] : [...coarser, Math.max(0, wanted - 1), wanted]) {
      const edge = (/** @type {number} */ index) => Math.round(plot.valToPos(across.from + index * this.#grid.span * 2 ** level, "x", true));
      for (const index of this.#indices(view, level)) {
        const image = this.#loaded(level, index);
        if (image) {
          plot.ctx.drawImage(image, edge(index), top, edge(index + 1) - edge(index), bottom - top);
        }
      }
    }
  }

  /** @param {number} level @param {number} index */
  #loaded(level, index) {
    const image = this.#images.get(`${level}/${index}`);
    return image?.complete && image.naturalWidth > 0 ? image : null;
  }

  /** @param {string} key */
  #request(key) {
    const image = new Image();
    image.onload = () => this.#arrived(null);
    image.onerror = () => {
      this.#images.delete(key);
      this.#arrived(new Error("Part of the echogram could not be fetched."));
    };
    image.src = apiUrl(`${this.#route}/tiles/${key}.png`, { v: this.#transect.version });
    return image;
  }

  /** @param {View} view @param {number} pixels */
  #levelFor(view, pixels) {
    const columnsAPixel = (((view.to - view.from) / this.#grid.span) * this.#grid.width) / pixels;
    return Math.min(Math.max(Math.round(Math.log2(columnsAPixel)), 0), this.#grid.levels - 1);
  }

  /** A sliver that only rounding puts in view is left out. @param {View} view @param {number} level */
  #indices(view, level) {
    const { across } = this.#transect;
    const place = (/** @type {number} */ value) => (Math.min(Math.max(value, across.from), across.to) - across.from) / (this.#grid.span * 2 ** level);
    const first = Math.floor(place(view.from));
    return Array.from({ length: Math.ceil(place(view.to) - 1e-6) - first }, (_, step) => first + step);
  }
}
