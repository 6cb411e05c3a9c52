// One model's card, its limits, and its promotion.
import { html, render } from "/vendor/lit-html.js";
import { ApiError, get } from "../api.js";
import { count, moment, number, rounded } from "../format.js";
import { reportOutage } from "../live.js";
import { promotion } from "../models/promotion.js";
import { facts, heading, modelLink, notice, taskTag } from "../parts.js";
import { SCORE_MEANINGS } from "../scores.js";

/** @import { Model, Visit } from "../types" */

/** @param {Model} model */
const nameOf = (model) => model.names.join(", ") || model.digest.slice(0, 12);

/** @param {Visit} visit */
export async function show({ root, params: [digest], signal }) {
  /** @param {string} failure */
  async function draw(failure) {
    /** @type {Model[]} */
    const models = await get("/models", signal);
    const model = models.find((each) => each.digest.startsWith(digest));
    if (!model) {
      throw new ApiError(404, "This store has no such model.");
    }

    render(html`
      ${heading(nameOf(model), { trail: [["Models", "#/models"]], tags: taskTag(model.task), note: model.summary })}
      ${notice(failure, "bad")}
      <div class="halves">
        <section class="card"><div class="caption"><h2>Card</h2></div>${card(model, models)}${SCORE_MEANINGS}</section>
        <div>
          <section class="card"><div class="caption"><h2>Limits</h2></div><ul class="trust pad">${model.limits.map((limit) => html`<li class="caution">${limit}</li>`)}</ul></section>
          <section class="card">
            <div class="caption"><h2>Promote</h2><p class="faint">Campaigns and schedules ask for a model by name.</p></div>
            <div class="pad">${promotion(model, (cause) => draw(cause).catch(reportOutage))}</div>
          </section>
        </div>
      </div>`, root);
  }

  await draw("");
}

/** @param {Model} model @param {Model[]} models */
function card(model, models) {
  const { training, preparation, threshold } = model.card;
  const link = (/** @type {Model} */ other) => html`<a href=${modelLink(other.digest)}>${nameOf(other)}</a> `;
  const parent = models.find((other) => other.digest === training?.started_from);
  const children = models.filter((other) => other.card.training?.started_from === model.digest);
  const frames = training?.simulated_only || training?.simulated_validation ? "simulated frame" : "frame";
  return facts([
    ["Trained on", training?.data],
    ["Parent", training && (parent ? link(parent) : (training.started_from?.slice(0, 12) ?? "None: it was trained from random weights"))],
    ["Parent of", children.length > 0 && children.map(link)],
    ["Training", training && `${count(training.recipe.epochs, "epoch")} of ${count(training.recipe.steps_per_epoch, "step")}, seed ${training.recipe.seed}`],
    ["Validation", training?.validation && `ODS ${number(training.validation.ods, 3)}, and ${number(training.validation.strict_ods, 3)} within 2 px, on ${count(training.validation.frames, frames)}`],
    ["Threshold", number(threshold, 2)],
    ["Scale", `${rounded(preparation.row_seconds * 1e9)} ns by ${rounded(preparation.column_metres)} m a pixel`],
    ["Added", model.shipped ? "Shipped with the program" : moment(model.added)],
    ["SHA-256", html`<code>${model.digest}</code>`],
  ]);
}
