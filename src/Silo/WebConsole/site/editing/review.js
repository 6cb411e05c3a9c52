// Works down review.csv. The address holds the row.
import { html, nothing } from "/vendor/lit-html.js";
import { get, path, withQuery } from "../api.js";
import { number, words } from "../format.js";
import { badge, transectLink } from "../parts.js";
import { inFieldWords } from "../refusals.js";

/** @import { Page, ReviewRow } from "../types" */

/** @param {string} campaign @param {ReviewRow} row @param {number} rank From 1. */
export const reviewLink = (campaign, row, rank) => withQuery(transectLink(campaign, row.transect), { review: rank });

/** @param {ReviewRow} row */
export const stretchOf = (row) => (row.start_km === null ? `traces ${row.start.trace} to ${row.end.trace}` : `km ${number(row.start_km, 1)} to ${number(row.end_km, 1)}`);

export class Review {
  /** This row and its neighbours. @type {Page<ReviewRow>} */
  #page = { total: 0, offset: 0, items: [] };
  #campaign;
  #transect;
  #signal;

  /** @param {string} campaign @param {string} transect @param {number} rank From 1; 0 if no review is under way. @param {AbortSignal} signal */
  constructor(campaign, transect, rank, signal) {
    this.rank = rank;
    this.#campaign = campaign;
    this.#transect = transect;
    this.#signal = signal;
  }

  /** None if the list has changed, so that this rank is another transect's. */
  get row() {
    const row = this.#rowAt(this.rank);
    return row?.transect === this.#transect ? row : undefined;
  }

  /** The row's stretch on the across axis, which is in traces where there are no kilometres. */
  get span() {
    const { row } = this;
    return row ? { from: row.start_km ?? row.start.trace, to: row.end_km ?? row.end.trace } : null;
  }

  async refresh() {
    this.#page = await get(path`/campaigns/${this.#campaign}/review`, this.#signal, { offset: Math.max(0, this.rank - 2), limit: 3 });
  }

  /** @param {-1 | 1} step */
  go(step) {
    const rank = this.row ? this.rank + step : this.#page.offset + 1;
    const row = this.#rowAt(rank);
    if (row) {
      location.assign(reviewLink(this.#campaign, row, rank));
    }
  }

  /** Marks the stretch, and goes on to the next. @param {import("./editor.js").Editor} editor @param {"check" | "reject"} action */
  async mark(editor, action) {
    const { row } = this;
    if (row && (await editor.submit({ action, points: [row.start, row.end] }))) {
      this.go(1);
    }
  }

  /** @param {import("./editor.js").Editor} editor */
  bar(editor) {
    const { row, rank } = this;
    return !row ? nothing : html`
      <span class="reason">
        <span class="strong">Review ${number(rank)} of ${number(this.#page.total)}: ${words(row.reason)}</span>, ${stretchOf(row)}
        ${row.verdict === "none" ? nothing : badge(row.verdict)}<small>${inFieldWords(row.detail)}</small>
      </span>
      <span class="group">
        <button title="Key: ," ?disabled=${rank <= 1} @click=${() => this.go(-1)}>Previous</button>
        <button title="Key: ." ?disabled=${rank >= this.#page.total} @click=${() => this.go(1)}>Next</button>
      </span>
      <span class="group">
        <button title="Key: Shift and K" @click=${() => this.mark(editor, "check")}>Checked</button>
        <button title="Key: Shift and X" class="danger" @click=${() => this.mark(editor, "reject")}>Reject</button>
      </span>`;
  }

  /** @param {number} rank @returns {ReviewRow | undefined} */
  #rowAt(rank) {
    return this.#page.items[rank - 1 - this.#page.offset];
  }
}
