// The stretches to review.
import { html, nothing } from "/vendor/lit-html.js";
import { reviewLink, stretchOf } from "../editing/review.js";
import { number, words } from "../format.js";
import { badge, table } from "../parts.js";
import { inFieldWords } from "../refusals.js";

/** @param {string} campaign @param {import("../types").Page<import("../types").ReviewRow>} page @param {unknown} pager */
export function reviewList(campaign, { total, offset, items }, pager) {
  const link = (/** @type {import("../types").ReviewRow} */ row) => reviewLink(campaign, row, offset + items.indexOf(row) + 1);
  return items.length === 0 ? nothing : html`<section class="card">
    <div class="caption">
      <h2>To review</h2><p class="faint">${number(total)} doubtful ${total === 1 ? "stretch" : "stretches"}, the most doubtful first.</p>
      <a class="button push" href=${link(items.find((row) => row.verdict === "none") ?? items[0])}>Start reviewing</a>
    </div>
    ${table(items, [
      { title: "Stretch", cell: (row) => html`<a class="strong" href=${link(row)}>${stretchOf(row)}</a><small>${row.transect}</small>` },
      { title: "Reason", cell: (row) => html`${words(row.reason)}<small>${inFieldWords(row.detail)}</small>` },
      { title: "Doubt", kind: "number", cell: (row) => number(row.doubt, 2) },
      { title: "Verdict", kind: "tight", cell: (row) => (row.verdict === "none" ? html`<span class="faint">None yet</span>` : badge(row.verdict)) },
    ])}${pager}
  </section>`;
}
