// What a whole result says: its answer, how far to trust it, and how it differs from an earlier one.
import { html, nothing } from "/vendor/lit-html.js";
import { fileUrl } from "../api.js";
import { count, modelName, number, signed } from "../format.js";
import { figure } from "../parts.js";

/** @import { Comparison, Result } from "../types" */

/** @param {string} campaign @param {Result} result */
export function lead(campaign, { answer, trust, files, version }) {
  return !answer ? nothing : html`<section class="card lead">
    <div class="answer">
      <h2>${answer.subject}</h2><p class="value">${answer.value} <span>${answer.unit}</span></p><p class="faint">${answer.detail}</p>
      <ul class="trust">${trust.map((note) => html`<li class=${note.is_caution ? "caution" : ""}><span class="strong">${note.title}</span> ${note.text}</li>`)}</ul>
    </div>
    ${files.includes("map.png") ? html`<img src="${fileUrl(campaign, "map.png")}?v=${version}" alt="A map of the tracks">` : nothing}
  </section>`;
}

/** @param {Comparison | null} compared */
export function comparison(compared) {
  if (!compared) {
    return nothing;
  }
  const { accumulation, years, layers, old_scores: before, new_scores: after } = compared;
  const change = accumulation && `${signed(100 * (accumulation.new_mean / accumulation.old_mean - 1), 1)}%`;
  return html`<section class="card">
    <div class="caption"><h2>Compared with the earlier result</h2><p class="faint">${compared.with}, by the model ${modelName(compared.old_model)}. A change is not in itself an improvement.</p></div>
    <dl class="figures plain pad">
      ${accumulation ? figure("Accumulation", change, `from ${number(accumulation.old_mean, 3)} to ${number(accumulation.new_mean, 3)} m w.e. a year, in the same frames and years`) : nothing}
      ${years ? figure("Picks with another year", number(years.changed), `${number(years.same)} kept theirs, ${number(years.gained)} gained one, ${number(years.lost)} lost it`) : nothing}
      ${figure("Layers kept", number(layers.kept), `${number(layers.gained)} gained, ${number(layers.lost)} lost`)}
      ${figure("Mean shift", number(compared.mean_shift_bins, 2, "bins"), `in ${count(compared.frames.kept, "frame")} of both`)}
      ${before && after ? figure("ODS", number(after.ods, 3), `it was ${number(before.ods, 3)}${after.simulated ? ", on simulated frames" : ""}`) : nothing}
    </dl>
  </section>`;
}
