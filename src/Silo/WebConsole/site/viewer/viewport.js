// Which part of a transect is in view. The track and the depth zoom apart, since one is a hundred times the other.
import { select, zoom, zoomIdentity } from "/vendor/d3-zoom.js";

/** @import { Transect, View } from "../types" */

const GLIDE_MILLISECONDS = matchMedia("(prefers-reduced-motion: reduce)").matches ? 0 : 300;
const MOST_DEPTH_ZOOM = 40;

export class Viewport {
  zoomsOnDoubleClick = true;
  #area;
  #zoom;
  #transect;
  #changed;
  #last = zoomIdentity;

  /** @param {HTMLElement} area The plot, within its axes. @param {Transect} transect @param {View} view It is changed in place. @param {() => void} changed */
  constructor(area, transect, view, changed) {
    const columns = transect.tiles ? (transect.tiles.width * (transect.across.to - transect.across.from)) / transect.tiles.span : 20000;
    this.view = view;
    this.#area = area;
    this.#transect = transect;
    this.#changed = changed;
    this.#zoom = /** @type {import("d3-zoom").ZoomBehavior<HTMLElement, unknown>} */ (zoom())
      .scaleExtent([1, Math.max(2, columns / 40)])
      .clickDistance(5)
      .filter((event) => !event.button && !(event.type === "wheel" && event.shiftKey) && (this.zoomsOnDoubleClick || event.type !== "dblclick"))
      .on("zoom", (event) => this.#zoomed(event));
    select(area).call(this.#zoom);
    area.addEventListener("wheel", (event) => this.#wheeled(event), { passive: false });
  }

  /** Call it whenever the plot's size has changed. */
  resized() {
    this.#zoom.translateExtent([[0, -Infinity], [this.#area.clientWidth, Infinity]]);
    if (this.#area.clientWidth > 0) {
      select(this.#area).call(this.#zoom.transform, this.#transformFor(this.view.from, this.view.to));
    }
  }

  /** @param {number} from @param {number} to */
  goTo(from, to) {
    this.#glide().call(this.#zoom.transform, this.#transformFor(from, to));
  }

  /** @param {number} factor */
  zoomAlong(factor) {
    this.#glide().call(this.#zoom.scaleBy, factor);
  }

  /** @param {number} share Of the width in view. */
  panAlong(share) {
    select(this.#area).call(this.#zoom.translateBy, (-share * this.#area.clientWidth) / this.#last.k, 0);
  }

  /** @param {number} factor @param {number} [pivot] The share of the height that stays where it is. */
  zoomDown(factor, pivot = 0.5) {
    const { top, bottom } = this.view;
    const height = Math.max((bottom - top) / factor, (this.#transect.down.to - this.#transect.down.from) / MOST_DEPTH_ZOOM);
    this.showDepths(top + pivot * (bottom - top - height), height);
  }

  /** @param {number} share Of the height in view. */
  panDown(share) {
    const height = this.view.bottom - this.view.top;
    this.showDepths(this.view.top + share * height, height);
  }

  /** @param {number} top @param {number} height */
  showDepths(top, height) {
    const { from, to } = this.#transect.down;
    const kept = Math.min(height, to - from);
    this.view.top = Math.min(Math.max(top, from), to - kept);
    this.view.bottom = this.view.top + kept;
    this.#changed();
  }

  #glide() {
    return select(this.#area).transition().duration(GLIDE_MILLISECONDS);
  }

  /** @param {number} from @param {number} to */
  #transformFor(from, to) {
    const { across } = this.#transect;
    const [whole, width] = [across.to - across.from, this.#area.clientWidth];
    const scale = Math.min(Math.max(whole / (to - from), 1), this.#zoom.scaleExtent()[1]);
    const left = (((from + to) / 2 - across.from) / whole) * width * scale - width / 2;
    return zoomIdentity.translate(-Math.min(Math.max(left, 0), width * (scale - 1)), 0).scale(scale);
  }

  /** @param {import("d3-zoom").D3ZoomEvent<HTMLElement, unknown>} event */
  #zoomed({ transform, sourceEvent }) {
    const { across } = this.#transect;
    const valueAt = (/** @type {number} */ pixel) => across.from + (transform.invertX(pixel) / this.#area.clientWidth) * (across.to - across.from);
    const dragged = sourceEvent && transform.k === this.#last.k ? this.#last.y - transform.y : 0;
    this.#last = transform;
    this.view.from = valueAt(0);
    this.view.to = valueAt(this.#area.clientWidth);
    this.panDown(dragged / this.#area.clientHeight);
  }

  // Some browsers turn the wheel sideways while Shift is held.
  /** @param {WheelEvent} event */
  #wheeled(event) {
    event.preventDefault();
    if (event.shiftKey) {
      const pixels = (event.deltaY || event.deltaX) * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 25);
      this.zoomDown(2 ** (-pixels / 500), event.offsetY / this.#area.clientHeight);
    }
  }
}
