// Models, and how they scored in campaigns with labels.
import { html, nothing, render } from "/vendor/lit-html.js";
import { get, path } from "../api.js";
import { boxIn } from "../charts.js";
import { SERIES } from "../colours.js";
import { campaignName, count, modelName, moment, NONE, number, rounded, words } from "../format.js";
import { campaignLink, emptyState, heading, modelLink, simulatedTag, swatch, table } from "../parts.js";
import { drawCurves, SCORE_MEANINGS } from "../scores.js";

/** @import { Campaign, Model, Page, Result, Scores, Visit } from "../types" */
/** @typedef {{campaign: Campaign, scores: Scores}} Trial */

/** @param {Visit} visit */
export async function show({ root, signal }) {
  /** @type {[Model[], Trial[]]} */
  const [models, trials] = await Promise.all([get("/models", signal), newestTrials(signal)]);
  const none = emptyState("No scores yet", "Start a campaign with a folder of labels, and its scores and precision–recall curve appear here.");
  render(html`
    ${heading("Models", { note: "Open a model for its card and limits, or to promote it. To see two models' layers together, trace the same frames with each, open a transect, and choose the other under Overlay." })}
    <div class="card">${list(models)}${SCORE_MEANINGS}</div>
    <section class="card">
      <div class="caption"><h2>Scores against labels</h2><p class="faint">The newest labelled campaigns, up to ${SERIES.length}. Compare only those with the same labels.</p></div>
      ${trials.length > 0 ? html`${trialList(trials)}<div class="pad"><div class="curves large" role="img" aria-label="Precision against recall"></div></div>` : none}
    </section>`, root);
  if (trials.length > 0) {
    drawCurves(boxIn(root, ".curves"), trials.map((trial) => trial.scores), signal);
  }
}

/** A result that cannot be read has no scores to show here; its own page says why. @param {AbortSignal} signal @returns {Promise<Trial[]>} */
async function newestTrials(signal) {
  /** @type {Page<Campaign>} */
  const { items } = await get("/campaigns", signal, { limit: 1000 });
  const labelled = items.filter((campaign) => campaign.phase === "finished" && campaign.request.labels).slice(0, SERIES.length);
  /** @type {(Result | null)[]} */
  const results = await Promise.all(labelled.map(({ campaign }) => get(path`/campaigns/${campaign}/result`, signal).catch(() => null)));
  return results.flatMap((result, index) => (result?.scores ? [{ campaign: labelled[index], scores: result.scores }] : []));
}

/** @param {Model[]} models */
const list = (models) => table(models, [
  { title: "Name", kind: "tight", cell: (row) => html`<a class="strong" href=${modelLink(row.digest)}>${row.names.join(", ") || "Unnamed"}</a><small><code>${row.digest.slice(0, 12)}</code></small>` },
  { title: "Task", kind: "tight", cell: (row) => words(row.task) },
  { title: "Model", cell: (row) => html`${row.summary}${row.card.training ? html`<small>Trained on ${row.card.training.data}</small>` : nothing}` },
  { title: "Threshold", kind: "number", cell: (row) => number(row.card.threshold, 2) },
  { title: "Validation ODS", kind: "number", cell: validation },
  { title: "Added", kind: "tight", cell: (row) => (row.shipped ? "Shipped" : moment(row.added)) },
]);

/** @param {Model} model */
function validation({ card: { training } }) {
  const noun = training?.simulated_only || training?.simulated_validation ? "simulated frame" : "frame";
  return training?.validation ? html`${number(training.validation.ods, 3)}<small>on ${count(training.validation.frames, noun)}</small>` : NONE;
}

/** @param {Trial[]} trials */
function trialList(trials) {
  const measures = (/** @type {Trial} */ { scores }) => Object.entries(scores.measures ?? {}).map(([name, value]) => html`<small>${words(name)}: ${rounded(value)}</small>`);
  return table(trials, [
    { title: "Model", kind: "tight", cell: (row) => html`${swatch(SERIES[trials.indexOf(row)])}${modelName(row.campaign.model)}` },
    { title: "Campaign", cell: ({ campaign }) => html`<a href=${campaignLink(campaign.campaign)}>${campaignName(campaign, trials.map((trial) => trial.campaign))}</a><small>against ${campaign.request.labels}</small>` },
    { title: "Scored on", kind: "tight", cell: (row) => html`${count(row.scores.frames, "frame")} ${simulatedTag(row.scores.simulated)}` },
    { title: "ODS", kind: "number", cell: (row) => number(row.scores.ods, 3) },
    { title: "OIS", kind: "number", cell: (row) => number(row.scores.ois, 3) },
    { title: "AP", kind: "number", cell: (row) => number(row.scores.ap, 3) },
    { title: "MAE (px)", kind: "number", cell: (row) => number(row.scores.mae_px, 2) },
    trials.some((trial) => measures(trial).length > 0) && { title: "Other measures", kind: "tight", cell: measures },
  ]);
}
