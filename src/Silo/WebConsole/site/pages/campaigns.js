// The list of campaigns.
import { html, nothing, render } from "/vendor/lit-html.js";
import { get } from "../api.js";
import { lastPart, modelName, moment, number, rounded } from "../format.js";
import { keepFresh } from "../live.js";
import { campaignLink, emptyState, heading, pager, table } from "../parts.js";
import { progressBar, progressText, stateBadge } from "../progress.js";

/** @import { Campaign, Page, Visit } from "../types" */

const SIZE = 25;

/** @param {Visit} visit */
export async function show({ root, signal }) {
  const add = html`<a class="button primary" href="#/campaigns/new">New campaign</a>`;
  let offset = 0;

  /** @param {number} to */
  function turn(to) {
    offset = to;
    refresh();
  }

  const refresh = await keepFresh(signal, async () => {
    /** @type {Page<Campaign>} */
    const page = await get("/campaigns", signal, { offset, limit: SIZE });
    const none = emptyState("No campaigns yet", html`A campaign traces the layers in a folder of frames. To have one to look at, run <code>icepipe demo</code> with this silo's store, in one of its roots.`, add);
    render(html`
      ${heading("Campaigns", { actions: page.total > 0 ? add : nothing })}
      <div class="card">${page.total > 0 ? list(page.items) : none}${pager(page, SIZE, turn)}</div>`, root);
    return page.items.some((campaign) => campaign.running) ? 1 : 4;
  });
}

/** @param {Campaign[]} campaigns */
const list = (campaigns) => table(campaigns, [
  { title: "Result", cell: (row) => html`<a class="strong" href=${campaignLink(row.campaign)}>${lastPart(row.output)}</a><small>from ${row.input}</small>${row.waiting_for ? html`<small class="alarm">${row.waiting_for}</small>` : nothing}` },
  { title: "State", kind: "tight", cell: (row) => stateBadge(row) },
  { title: "Progress", kind: "tight", cell: (row) => html`${progressBar(row)}<small>${progressText(row)}</small>` },
  { title: "Frames a second", kind: "number", cell: (row) => rounded(row.frames_per_second) },
  { title: "Quarantined", kind: "number", cell: (row) => html`<span class=${row.frames.quarantined > 0 ? "alarm" : "faint"}>${number(row.frames.quarantined)}</span>` },
  { title: "Model", cell: (row) => modelName(row.model) },
  { title: "Started", kind: "tight", cell: (row) => moment(row.started) },
]);
