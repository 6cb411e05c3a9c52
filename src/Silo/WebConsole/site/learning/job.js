// One fine-tuning: its progress, its comparison, and what to do with its model.
import { html, nothing } from "/vendor/lit-html.js";
import { path, send } from "../api.js";
import { moment, number } from "../format.js";
import { promotion } from "../models/promotion.js";
import { action, badge, campaignLink, modelLink, notice } from "../parts.js";
import { inFieldWords } from "../refusals.js";
import { SCORE_MEANINGS } from "../scores.js";
import { heldOutComparison } from "./comparison.js";

/** @import { Campaign, Learning, Model } from "../types" */

/** @param {Campaign} campaign @param {Learning} job @param {Model[]} models @param {(failure: string) => void} done */
export function jobCard(campaign, job, models, done) {
  const model = job.held_out && models.find(({ digest }) => digest === job.model);
  const link = (/** @type {string} */ digest) => html`<a href=${modelLink(digest)}>${digest.slice(0, 12)}</a>`;
  const cancel = action(() => send("POST", path`/campaigns/${campaign.campaign}/learning/${job.job}/cancel`), done);
  return html`<section class="card">
    <div class="caption">
      <h2>${moment(job.started)}</h2><span role="status">${badge(job.running && job.waiting_for ? "held_up" : job.phase)}</span>
      <p class="faint">From ${link(job.parent)}${job.model ? html` to ${link(job.model)}` : nothing}</p>
      ${job.running ? html`<button class="danger push" @click=${cancel}>Cancel</button>` : nothing}
    </div>
    ${job.running ? progress(job) : nothing}
    ${job.error ? html`<div class="pad">${notice(inFieldWords(job.error), "bad")}</div>` : nothing}
    ${job.held_out ? heldOutComparison(job.held_out) : nothing}
    ${job.notes.map((note) => html`<p class="warning">${note}</p>`)}
    ${model ? html`${SCORE_MEANINGS}<div class="footer actions">${promotion(model, done)}${traceAgain(campaign, model, done)}</div>` : nothing}
  </section>`;
}

/** @param {Learning} job */
function progress({ done, total, epochs, waiting_for: cause }) {
  const losses = epochs.map(({ epoch, loss }) => ` · loss after pass ${epoch}: ${number(loss, 4)}`).slice(-1);
  return html`<div class="pad wide-bar">
    <progress aria-label="Progress" max=${Math.max(1, total)} value=${total > 0 ? done : nothing}></progress>
    <small>${cause ?? (total > 0 ? `${number(done)} of ${number(total)}${losses}` : "Looking for the corrected frames")}</small>
  </div>`;
}

/** A schedule makes its own next result, and a received one must first be made again here. @param {Campaign} campaign @param {Model} model @param {(failure: string) => void} done */
function traceAgain({ campaign, request, received, running, model: current }, model, done) {
  const trace = action(async () => {
    if (confirm("Trace this campaign again with the fine-tuned model? The new result replaces the present one, and the corrections apply to it too.")) {
      await send("POST", "/campaigns", { ...request, model: model.promoted_names[0] ?? model.digest, replace: false, command_line: null });
      location.assign(campaignLink(campaign));
    }
  }, done);
  return request.schedule || received || current.digest === model.digest ? nothing : html`<button class="push" ?disabled=${running} @click=${trace}>Trace again with it</button>`;
}
