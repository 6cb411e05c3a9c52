// The list of campaigns.
import { html, nothing, render } from "/vendor/lit-html.js";
import { get, send } from "../api.js";
import { campaignName, modelName, moment, number, rounded } from "../format.js";
import { keepFresh } from "../live.js";
import { action, campaignLink, emptyState, heading, notice, pager, table } from "../parts.js";
import { progressBar, progressText, stateBadge } from "../progress.js";

/** @import { Campaign, Page, Visit } from "../types" */

const SIZE = 25;

/** @param {Visit} visit */
export async function show({ root, signal }) {
  const add = html`<a class="button primary" href="#/campaigns/new">New campaign</a>`;
  /** @type {string[]} */
  const unopened = await get("/results", signal).catch(() => []);
  let offset = 0;
  let failure = "";

  /** @param {() => string | null} folder */
  const opener = (folder) => action(async () => {
    const output = folder();
    if (output) {
      /** @type {Campaign} */
      const { campaign } = await send("POST", "/results", { output });
      location.assign(campaignLink(campaign));
    }
  }, (cause) => {
    failure = cause;
    refresh();
  });

  const open = html`<button @click=${opener(() => prompt("The path of a result folder, under the silo's roots:"))}>Open a result folder</button>`;
  const found = unopened.length === 0 ? nothing : html`<section class="card">
    <div class="caption"><h2>Results made elsewhere</h2><p class="faint">Opening one changes nothing in its folder.</p></div>
    ${table(unopened, [{ title: "Result folder", cell: (row) => row }, { title: "Action", kind: "number", cell: (row) => html`<button @click=${opener(() => row)}>Open</button>` }])}
  </section>`;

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
      ${heading("Campaigns", { actions: html`${open}${page.total > 0 ? add : nothing}` })}
      ${notice(failure, "bad")}
      ${found}
      <div class="card">${page.total > 0 ? list(page.items) : none}${pager(page, SIZE, turn)}</div>`, root);
    return page.items.some((campaign) => campaign.running) ? 1 : 4;
  });
}

/** @param {Campaign[]} campaigns */
const list = (campaigns) => table(campaigns, [
  { title: "Result", cell: (row) => html`<a class="strong" href=${campaignLink(row.campaign)}>${campaignName(row, campaigns)}</a><small>in ${row.output}</small><small>from ${row.input}</small>${row.waiting_for ? html`<small class="alarm">${row.waiting_for}</small>` : nothing}` },
  { title: "State", kind: "tight", cell: (row) => stateBadge(row) },
  { title: "Progress", kind: "tight", cell: (row) => html`${progressBar(row)}<small>${progressText(row)}</small>` },
  { title: "Frames a second", kind: "number", cell: (row) => rounded(row.frames_per_second) },
  { title: "Quarantined", kind: "number", cell: (row) => html`<span class=${row.frames.quarantined > 0 ? "alarm" : "faint"}>${number(row.frames.quarantined)}</span>` },
  { title: "Model", cell: (row) => modelName(row.model) },
  { title: "Started", kind: "tight", cell: (row) => moment(row.started) },
]);
