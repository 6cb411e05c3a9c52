// Fetches what the map shows of one campaign, all from one version of its result.
import { get, path } from "../api.js";

/** @import { Bin, GridCells, Page, Result, Track } from "../types" */

export class MapData {
  /** @type {Result | undefined} */
  result;
  /** @type {Track[]} */
  tracks = [];
  /** By transect. @type {Map<string, Bin[]>} */
  bins = new Map();
  /** @type {Map<string, GridCells>} */
  #grids = new Map();
  #route;
  #signal;

  /** @param {string} campaign @param {AbortSignal} signal */
  constructor(campaign, signal) {
    this.#route = path`/campaigns/${campaign}`;
    this.#signal = signal;
  }

  /** Brings the tracks up to date. A large campaign appears a page at a time. @param {() => Promise<void>} changed */
  async refresh(changed) {
    /** @type {Result} */
    const now = await get(`${this.#route}/result`, this.#signal);
    if (now.version === this.result?.version && now.transects === this.tracks.length) {
      return;
    }

    if (now.version !== this.result?.version) {
      [this.tracks, this.bins, this.#grids] = [[], new Map(), new Map()];
    }
    this.result = now;
    /** @type {Track[]} */
    const loaded = [];
    for (let more = true; more;) {
      /** @type {Page<Track>} */
      const page = await this.#get("/tracks", { offset: loaded.length });
      more = loaded.push(...page.items) < page.total && page.items.length > 0;
      this.tracks = loaded.length >= this.tracks.length || !more ? loaded : this.tracks;
      await changed();
    }
  }

  /** @param {Track[]} tracks @returns {Promise<boolean>} Whether any were new. */
  async fetchBins(tracks) {
    const { bins } = this;
    const missing = tracks.filter((track) => track.accumulation !== null && !bins.has(track.id));
    for (const { id } of missing) {
      bins.set(id, await this.#get(path`/transects/${id}/accumulation`));
    }
    return missing.length > 0;
  }

  /** @param {{variable: string, year: string | null, south: string}} query @returns {Promise<GridCells>} */
  async fetchGrid(query) {
    const [grids, key] = [this.#grids, JSON.stringify(query)];
    /** @type {GridCells} */
    const grid = grids.get(key) ?? (await this.#get("/grid", query));
    grids.set(key, grid);
    return grid;
  }

  /** @template T @param {string} route @param {import("../api.js").Query} [query] @returns {Promise<T>} */
  #get(route, query) {
    return get(this.#route + route, this.#signal, { ...query, version: this.result?.version });
  }
}
