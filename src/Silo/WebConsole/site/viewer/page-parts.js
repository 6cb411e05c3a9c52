// What stands above and below the viewer on a transect's page.
import { html, nothing } from "/vendor/lit-html.js";
import { fileUrl, withQuery } from "../api.js";
import { campaignName, count, modelName, number, rounded } from "../format.js";
import { campaignLink, heading, notice, simulatedTag, table, taskTag, transectLink } from "../parts.js";
import { inFieldWords } from "../refusals.js";

/** @import { Campaign, Transect } from "../types" */

export const FRAME = html`
  <div class="above"></div>
  <div class="card viewer">
    <div class="bars"><div class="toolbar review"></div><div class="toolbar view"></div><div class="toolbar editing"></div></div>
    <div class="stage">
      <p class="glance"></p>
      <div class="echogram" tabindex="0" role="application" aria-label="Echogram" aria-describedby="keys"></div>
      <div class="strip"></div>
    </div>
    <aside><div class="readout" role="status" aria-label="Reading"></div><div class="layer-list"></div></aside>
    <p id="keys" class="faint explanation">
      Bars: doubt along the track, red where it is greatest or nothing was found, grey where there are no picks. Drag to pan, scroll to zoom, Shift and scroll for depth.<br>
      View: <kbd>←</kbd><kbd>→</kbd> pan, <kbd>+</kbd><kbd>−</kbd> zoom, <kbd>[</kbd><kbd>]</kbd> depth, <kbd>↑</kbd><kbd>↓</kbd> read, Shift and arrows move the cursor, <kbd>n</kbd> least certain, <kbd>0</kbd> whole.<br>
      Correct: <kbd>y</kbd> year, <kbd>c</kbd> crust, <kbd>d</kbd> delete, <kbd>p</kbd> part, <kbd>m</kbd> merge, <kbd>l</kbd> layer, <kbd>s</kbd> surface, <kbd>k</kbd> checked, <kbd>x</kbd> leave out;
      then <kbd>Enter</kbd> at the cursor, <kbd>f</kbd> finish, <kbd>u</kbd> undo, <kbd>r</kbd> redo. Review: <kbd>,</kbd><kbd>.</kbd> move, <kbd>K</kbd> checked, <kbd>X</kbd> reject.
    </p>
  </div>
  <div class="below"></div>`;

/** @param {Campaign} campaign @param {Transect} transect @param {string | null | undefined} overlay It goes along to the next transect. */
export function above(campaign, transect, overlay) {
  const { summary } = transect;
  const step = (/** @type {string} */ label, /** @type {string | null} */ to) =>
    to ? html`<a class="button" href=${withQuery(transectLink(campaign.campaign, to), { overlay })}>${label}</a>` : nothing;
  return html`
    ${heading(summary.id, {
      trail: [["Campaigns", "#/campaigns"], [campaignName(campaign), campaignLink(campaign.campaign)]],
      tags: html`${taskTag(campaign.task)}${simulatedTag(summary.simulated)}`,
      note: describe(transect),
      actions: html`${step("Previous transect", transect.previous)}${step("Next transect", transect.next)}`,
    })}
    ${notice(transect.tiles_absence && `${transect.tiles_absence} The layers are shown by themselves, and the result's own picture is below.`)}`;
}

/** The result's figures are left out while they lack some of the corrections. @param {string} campaign @param {Transect} transect */
export function below(campaign, { summary, warnings, tiles, version, is_preview: isPreview }) {
  const file = (/** @type {string} */ name) => fileUrl(campaign, `transects/${summary.id}/${name}`);
  const figures = summary.files.filter((name) => !isPreview && name.endsWith(".png") && (name !== "echogram.png" || !tiles));
  return html`
    ${isPreview && summary.accumulation ? html`<section class="card"><div class="caption"><h2>Accumulation by year, as corrected</h2></div>${table(summary.accumulation.by_year, [
      { title: "Year", cell: (row) => `${row.start_year} to ${row.start_year + 1}` },
      { title: "m w.e. a year", kind: "number", cell: (row) => number(row.rate.m_we_per_year, 3) },
      { title: "95% interval", kind: "number", cell: (row) => `${number(row.rate.low_95, 3)} to ${number(row.rate.high_95, 3)}` },
    ])}</section>` : nothing}
    <section class="card"><div class="caption"><h2>Downloads</h2><div class="files">${summary.files.map((name) => html`<a download href=${file(name)}>${name}</a>`)}</div></div></section>
    ${warnings.length === 0 ? nothing : html`<details class="card" ?open=${warnings.length <= 5}>
      <summary class="caption">${count(warnings.length, "warning")}</summary>${warnings.map((warning) => html`<p class="warning">${inFieldWords(warning)}</p>`)}
    </details>`}
    <div class="gallery">${figures.map((name) => html`<img class="card" loading="lazy" src="${file(name)}?v=${version}" alt="The result's figure ${name}">`)}</div>`;
}

/** @param {Transect} transect */
function describe({ summary, model }) {
  const [snow, rate] = [summary.accumulation, summary.accumulation?.mean];
  return [
    summary.length_km === null ? "No navigation" : `${rounded(summary.length_km)} km`,
    count(summary.frames, "frame"),
    summary.ice ? summary.ice.thickness_m && `ice ${number(summary.ice.thickness_m.mean, 0, "m")} thick on average` : count(summary.layers, "layer"),
    snow ? `dated to ${snow.oldest_year}` : !summary.ice && "not dated",
    rate && `${number(rate.m_we_per_year, 3)} m w.e. a year (95%: ${number(rate.low_95, 3)} to ${number(rate.high_95, 3)})`,
    `traced by ${modelName(model)}${model.trained_on_simulated_only ? ", which was trained on simulated data only" : ""}`,
  ].filter(Boolean).join(" · ");
}
