// The tables and cards of a campaign's page.
import { html, nothing } from "/vendor/lit-html.js";
import { fileUrl } from "../api.js";
import { duration, modelName, moment, number, rounded } from "../format.js";
import { emptyState, facts, figure, modelLink, table, transectLink } from "../parts.js";
import { framesDone } from "../progress.js";
import { SCORE_MEANINGS, scoreFigures } from "../scores.js";

/** @import { Campaign, Page, ReportedFile, Result, TransectSummary } from "../types" */

/** @param {Campaign} campaign @param {Result | undefined} result */
export function figures(campaign, result) {
  const { frames } = campaign;
  const elapsed = duration(campaign.elapsed_seconds);
  const until = campaign.expected_end ? `until ${moment(campaign.expected_end)}; ` : "";
  const time = campaign.running ? figure("Time left", duration(campaign.seconds_left), `${until}${elapsed} so far`) : figure("Time taken", elapsed);
  return html`<dl class="figures">
    ${figure("Frames", number(framesDone(campaign)), `${number(frames.computed)} computed, ${number(frames.reused)} reused`)}
    ${figure("Quarantined", html`<span class=${frames.quarantined > 0 ? "alarm" : ""}>${number(frames.quarantined)}</span>`)}
    ${campaign.received ? nothing : [figure("Frames a second", rounded(campaign.frames_per_second), "computed, not reused"), time]}
    ${figure("Transects", number(result?.transects), result?.length_km ? `${rounded(result.length_km)} km of track` : "")}
  </dl>`;
}

/** @param {import("../types").Scores} scored */
export const scores = (scored) => html`<section class="card">
  <div class="caption"><h2>Scores</h2>${scored.simulated ? html`<p class="faint">On simulated data, which says nothing of real echograms.</p>` : nothing}</div>
  <div class="halves pad">${scoreFigures(scored)}<div class="curves" role="img" aria-label="Precision against recall"></div></div>
  ${SCORE_MEANINGS}
</section>`;

/** @param {Page<ReportedFile>} page */
export const causes = (page) => table(page.items, [{ title: "File", cell: (row) => row.file }, { title: "Cause", cell: (row) => row.cause }]);

/** @param {string} campaign @param {TransectSummary[]} rows */
export function transects(campaign, rows) {
  const dated = rows.some((row) => row.accumulation);
  return table(rows, [
    { title: "Transect", cell: (row) => html`<a class="strong" href=${transectLink(campaign, row.id)}>${row.id}</a>${row.id.startsWith(row.segment) ? nothing : html`<small>${row.segment}</small>`}` },
    { title: "Season", cell: (row) => row.season },
    { title: "Length", kind: "number", cell: (row) => number(row.length_km, 1, "km") },
    { title: "Frames", kind: "number", cell: (row) => number(row.frames) },
    { title: "Layers", kind: "number", cell: (row) => number(row.layers) },
    { title: "Confidence", kind: "number", cell: (row) => number(row.mean_confidence, 2) },
    dated && { title: "Oldest year", kind: "number", cell: (row) => row.accumulation?.oldest_year ?? number(null) },
    dated && { title: "Accumulation (m w.e. a year)", kind: "number", cell: (row) => number(row.accumulation?.mean.m_we_per_year, 3) },
    rows.some((row) => row.ice) && { title: "Mean ice thickness", kind: "number", cell: (row) => number(row.ice?.thickness_m?.mean, 0, "m") },
    { title: "Warnings", kind: "number", cell: (row) => number(row.warnings.length) },
  ]);
}

/** @param {Campaign} campaign @param {Result} result */
export function noTransects(campaign, result) {
  if (result.transects > 0) {
    return emptyState("No match", "No transect's id or season holds that text.");
  }
  return campaign.running ? emptyState("None yet", "Each appears once all the frames of its segment are traced.") : emptyState("No transects", "The campaign ended before any segment was written.");
}

/** @param {Campaign} campaign @param {string[]} files */
export const origin = (campaign, files) => html`<section class="card">
  <div class="caption"><h2>Origin and files</h2></div>
  ${facts([
    ["Input", [campaign.input, ...(campaign.request.more_inputs ?? [])].join(", ")],
    ["Labels", campaign.request.labels],
    ["Model", html`<a href=${modelLink(campaign.model.digest)}>${modelName(campaign.model)}</a>: ${campaign.model.summary} <code>${campaign.model.digest.slice(0, 12)}</code>`],
    [campaign.received ? "Written" : "Started", moment(campaign.started)],
    ["Command", campaign.request.command_line && html`<code>${campaign.request.command_line}</code>`],
    ["Id", html`<code>${campaign.campaign}</code>`],
    ["Downloads", files.length > 0 && html`<div class="files">${files.map((file) => html`<a download href=${fileUrl(campaign.campaign, file)}>${file}</a>`)}</div>`],
  ])}
</section>`;
