// Reads the picks at a place. One question is under way at a time, and then the newest is asked.
import { get } from "../api.js";
import { reportOutage } from "../live.js";

/** @import { Pick, Reading } from "../types" */

export class Probe {
  /** @type {Reading | null} */
  reading = null;
  /** @type {Reading | null} */
  other = null;
  /** The cursor's place on the two axes. */
  x = Number.NaN;
  y = 0;
  /** @type {{at: number, overlay: string | null} | null} */
  #wanted = null;
  #busy = false;
  #ask;
  #changed;

  /** @param {string} route The transect's. @param {string} version The result's. @param {AbortSignal} signal @param {() => void} changed */
  constructor(route, version, signal, changed) {
    /** @type {(at: number, overlay: string | null) => Promise<Reading>} */
    this.#ask = (at, overlay) => get(`${route}/picks`, signal, { at, overlay, version });
    this.#changed = changed;
  }

  /** @param {number} at @param {number} y @param {string | null} overlay */
  async moveTo(at, y, overlay) {
    [this.x, this.y] = [at, y];
    this.#wanted = { at, overlay };
    while (this.#wanted && !this.#busy) {
      const wanted = this.#wanted;
      this.#wanted = null;
      this.#busy = true;
      try {
        [this.reading, this.other] = await Promise.all([this.#ask(wanted.at, null), wanted.overlay ? this.#ask(wanted.at, wanted.overlay) : null]);
        this.#changed();
      } catch (fault) {
        reportOutage(fault);
      }
      this.#busy = false;
    }
  }
}

/** @param {Pick[]} picks @param {number} y @returns {Pick | undefined} */
export const nearest = (picks, y) => picks.toSorted((a, b) => Math.abs(a.y - y) - Math.abs(b.y - y))[0];
