// Fine-tunes a campaign's model on its corrections, and shows how each fine-tuning went.
import { html, nothing, render } from "/vendor/lit-html.js";
import { get, path, send } from "../api.js";
import { pendingNotice } from "../editing/pending.js";
import { campaignName, count, modelName } from "../format.js";
import { jobCard } from "../learning/job.js";
import { keepFresh } from "../live.js";
import { action, campaignLink, heading, notice } from "../parts.js";
import { inFieldWords } from "../refusals.js";

/** @import { Campaign, CorrectionCounts, Learning, Model, Visit } from "../types" */

/** @param {Visit} visit */
export async function show({ root, params: [id], signal }) {
  const route = path`/campaigns/${id}`;
  let failure = "";

  /** @param {string} cause */
  function done(cause) {
    failure = cause;
    refresh();
  }

  const start = action((button) => send("POST", `${route}/learning`, { epochs: Number(button.parentElement?.querySelector("input")?.value) }), done);

  const refresh = await keepFresh(signal, async () => {
    /** @type {[Campaign, CorrectionCounts, Learning[]]} */
    const [campaign, corrections, jobs] = await Promise.all([get(route, signal), get(`${route}/corrections`, signal), get(`${route}/learning`, signal)]);
    /** @type {Model[]} */
    const models = jobs.some((job) => job.held_out) ? await get("/models", signal) : [];
    const busy = campaign.running || jobs.some((job) => job.running);
    render(html`<div class="narrow">
      ${heading("Learn from corrections", { trail: [["Campaigns", "#/campaigns"], [campaignName(campaign), campaignLink(id)]] })}
      ${notice(inFieldWords(failure), "bad")}
      ${corrections.pending ? pendingNotice(campaign, `Learning reads the result's files, which lack ${count(corrections.pending, "correction")}.`, done) : nothing}
      <section class="card">
        <p class="pad">
          This fine-tunes the model ${modelName(campaign.model)} on the picks that people drew, and on the stretches that they marked as checked. It needs such picks in about six frames.
          A quarter of those frames are held out, to compare the two models. No campaign uses the new model until you say so.
        </p>
        <div class="footer actions">
          <label class="inline">Passes over the frames<input type="number" min="1" max="1000" value="3"></label>
          <button class="primary" ?disabled=${busy || corrections.pending > 0} @click=${start}>Fine-tune</button>
        </div>
      </section>
      ${jobs.map((job) => jobCard(campaign, job, models, done))}
    </div>`, root);
    return busy ? 1 : 5;
  });
}
