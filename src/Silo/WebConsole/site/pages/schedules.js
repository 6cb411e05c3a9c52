// Schedules, and their latest results.
import { html, nothing, render } from "/vendor/lit-html.js";
import { get, path, send } from "../api.js";
import { moment, number } from "../format.js";
import { keepFresh } from "../live.js";
import { action, badge, campaignLink, emptyState, heading, notice, table } from "../parts.js";
import { inFieldWords, offersReplace } from "../refusals.js";

/** @import { Schedule, Visit } from "../types" */

/** @param {Visit} visit */
export async function show({ root, signal }) {
  const add = html`<a class="button primary" href="#/schedules/new">New schedule</a>`;
  let failure = "";

  /** @param {string} cause */
  function done(cause) {
    failure = cause;
    refresh();
  }

  /** @param {Schedule} schedule */
  function buttons({ name, error }) {
    const run = action(() => send("POST", path`/schedules/${name}/run`), done);
    const remove = action(async () => confirm(`Remove the schedule ${name}? Its results stay.`) && send("DELETE", path`/schedules/${name}`), done);
    const replace = action(async () => confirm(`${error}\n\nGo on without them?`) && send("POST", path`/schedules/${name}/run?replace=true`), done);
    return html`<div class="actions">
      <button @click=${run}>Run now</button>
      ${offersReplace(error) ? html`<button class="danger" @click=${replace}>Replace</button>` : nothing}
      <button class="danger" @click=${remove}>Remove</button>
    </div>`;
  }

  /** @param {Schedule[]} schedules */
  const list = (schedules) => table(schedules, [
    { title: "Schedule", cell: (row) => html`<span class="strong">${row.name}</span><small>from ${row.request.input}</small><small class="alarm">${inFieldWords(row.error)}</small>` },
    { title: "State", kind: "tight", cell: (row) => html`${badge(row.state)}${row.campaign ? html`<small><a href=${campaignLink(row.campaign.campaign)}>Follow it</a></small>` : nothing}` },
    { title: "Model", cell: (row) => row.request.model },
    { title: "Next tick", kind: "tight", cell: (row) => html`${moment(row.next_tick)}<small><code>${row.cron}</code> UTC</small>` },
    { title: "Runs", kind: "number", cell: (row) => number(row.runs) },
    { title: "Latest result", cell: (row) => (row.latest_campaign ? html`<a href=${campaignLink(row.latest_campaign)}>${row.latest}</a>` : "None yet") },
    { title: "Actions", kind: "tight", cell: buttons },
  ]);

  const refresh = await keepFresh(signal, async () => {
    /** @type {Schedule[]} */
    const schedules = await get("/schedules", signal);
    const none = emptyState("No schedules", "A schedule looks at set times whether its model or its input has changed, and if so makes a new result beside the old one.", add);
    render(html`
      ${heading("Schedules", { actions: schedules.length > 0 ? add : nothing })}
      ${notice(failure, "bad")}
      <div class="card">${schedules.length > 0 ? list(schedules) : none}</div>`, root);
    return 2;
  });
}
