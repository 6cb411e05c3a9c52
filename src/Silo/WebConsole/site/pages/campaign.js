// One campaign: its progress, and what it has found so far.
import { html, nothing, render } from "/vendor/lit-html.js";
import { ApiError, fileUrl, get, path, send, unreadable, withQuery } from "../api.js";
import { boxIn } from "../charts.js";
import { count, duration, lastPart, modelName, moment, number, rounded } from "../format.js";
import { keepFresh, remember } from "../live.js";
import { action, emptyState, facts, figure, heading, notice, pager, simulatedTag, table, taskTag, transectLink } from "../parts.js";
import { framesDone, progressBar, progressText, stateBadge } from "../progress.js";
import { drawCurves, scoreFigures } from "../scores.js";

/** @import { Campaign, Page, ReportedFile, Result, TransectSummary, Visit } from "../types" */
/** @typedef {{result: Result, transects: Page<TransectSummary>, quarantined: Page<ReportedFile>, skipped: Page<ReportedFile>}} Findings */

const SIZE = 20;
const SLOW_DOUBLE_CLICK_MS = 800;

/** @param {Visit} visit */
export async function show({ root, params: [id], query, signal }) {
  const route = path`/campaigns/${id}`;
  const offsets = { transects: 0, quarantined: 0, skipped: 0 };
  let search = query.get("search") ?? "";
  let failure = "";
  let orderedAt = -Infinity;

  /** @returns {Promise<Findings>} */
  async function find() {
    /** @template T @param {keyof typeof offsets} list @returns {Promise<Page<T>>} */
    const page = (list) => get(`${route}/${list}`, signal, { offset: offsets[list], limit: SIZE, search: list === "transects" ? search : null });
    /** @type {[Result, Page<TransectSummary>, Page<ReportedFile>, Page<ReportedFile>]} */
    const [result, transects, quarantined, skipped] = await Promise.all([get(`${route}/result`, signal), page("transects"), page("quarantined"), page("skipped")]);
    return { result, transects, quarantined, skipped };
  }

  /** @param {keyof typeof offsets} list @param {Findings} found */
  const pagerOf = (list, found) => pager(found[list], SIZE, (offset) => {
    offsets[list] = offset;
    refresh();
  });

  /** @param {Event} event */
  function searched(event) {
    search = /** @type {HTMLInputElement} */ (event.target).value;
    offsets.transects = 0;
    remember({ search });
    refresh();
  }

  /** Resume and Cancel take each other's place, so a click that closely follows an order is not a new order. @param {"cancel" | "retry"} verb */
  const order = (verb) => (/** @type {MouseEvent} */ event) => {
    if (event.timeStamp - orderedAt < SLOW_DOUBLE_CLICK_MS) {
      return;
    }
    orderedAt = event.timeStamp;
    action(() => send("POST", `${route}/${verb}`), (cause) => {
      failure = cause;
      refresh();
    })(event);
  };

  /** @param {Campaign} campaign @param {Findings} found */
  const lists = (campaign, found) => html`
    ${found.result.scores ? scores(found.result.scores) : nothing}
    ${campaign.frames.quarantined === 0 ? nothing : html`<section class="card">
      <div class="caption"><h2>Quarantined frames</h2><p class="faint">Mend them and retry. The other frames are not traced again.</p></div>
      ${found.quarantined.total > 0 ? causes(found.quarantined) : html`<p class="pad faint">Each is listed once its segment is traced.</p>`}${pagerOf("quarantined", found)}
    </section>`}
    <section class="card">
      <div class="caption"><h2>Transects</h2>${found.result.transects > SIZE ? html`<input type="search" aria-label="Search transects" placeholder="Search by id or season" value=${search} @input=${searched}>` : nothing}</div>
      ${found.transects.total > 0 ? transects(id, found.transects.items) : noTransects(campaign, found.result)}${pagerOf("transects", found)}
    </section>
    ${found.skipped.total === 0 ? nothing : html`<details class="card"><summary class="caption">${count(found.skipped.total, "skipped file")}</summary>${causes(found.skipped)}${pagerOf("skipped", found)}</details>`}`;

  const refresh = await keepFresh(signal, async () => {
    /** @type {Campaign} */
    const campaign = await get(route, signal);

    // A result that was moved or damaged, or a store that is away, must not hide the campaign and its buttons.
    const outcome = await find().catch((fault) => (fault instanceof ApiError && fault.status === 503 ? fault.message : unreadable(fault)));
    const [found, absence] = typeof outcome === "string" ? [null, campaign.waiting_for ? "" : outcome] : [outcome, ""];
    const actions = html`
      ${found?.result.length_km ? html`<a class="button" href=${withQuery("#/map", { campaign: id })}>Show on the map</a>` : nothing}
      ${campaign.running ? html`<button class="danger" @click=${order("cancel")}>Cancel</button>` : html`<button @click=${order("retry")}>${campaign.phase === "cancelled" ? "Resume" : "Retry"}</button>`}`;
    const tags = html`<span role="status">${stateBadge(campaign)}</span>${taskTag(campaign.task)}${simulatedTag(found?.result.simulated ?? false)}`;
    render(html`
      ${heading(lastPart(campaign.output), { trail: [["Campaigns", "#/campaigns"]], tags, actions })}
      ${[failure, campaign.error, absence].map((text) => notice(text, "bad"))}
      ${notice(campaign.waiting_for && `It is held up, and will go on by itself: ${campaign.waiting_for}`)}
      ${found?.result.warnings.map((warning) => notice(warning))}
      ${campaign.running ? html`<div class="card pad wide-bar">${progressBar(campaign)}<small>${progressText(campaign)}</small></div>` : nothing}
      ${figures(campaign, found?.result)}
      ${found ? lists(campaign, found) : nothing}
      ${origin(campaign, found?.result.files ?? [])}`, root);
    if (found?.result.scores && boxIn(root, ".curves").childElementCount === 0) {
      drawCurves(boxIn(root, ".curves"), [found.result.scores], signal);
    }
    return campaign.running ? 1 : 5;
  });
}

/** @param {Campaign} campaign @param {Result | undefined} result */
function figures(campaign, result) {
  const { frames } = campaign;
  const elapsed = duration(campaign.elapsed_seconds);
  const until = campaign.expected_end ? `until ${moment(campaign.expected_end)}; ` : "";
  return html`<dl class="figures">
    ${figure("Frames", number(framesDone(campaign)), `${number(frames.computed)} computed, ${number(frames.reused)} reused`)}
    ${figure("Quarantined", html`<span class=${frames.quarantined > 0 ? "alarm" : ""}>${number(frames.quarantined)}</span>`)}
    ${figure("Frames a second", rounded(campaign.frames_per_second), "computed, not reused")}
    ${campaign.running ? figure("Time left", duration(campaign.seconds_left), `${until}${elapsed} so far`) : figure("Time taken", elapsed)}
    ${figure("Transects", number(result?.transects), result?.length_km ? `${rounded(result.length_km)} km of track` : "")}
  </dl>`;
}

/** @param {import("../types").Scores} scored */
const scores = (scored) => html`<section class="card">
  <div class="caption"><h2>Scores</h2>${scored.simulated ? html`<p class="faint">On simulated data, which says nothing of real echograms.</p>` : nothing}</div>
  <div class="halves pad">${scoreFigures(scored)}<div class="curves" role="img" aria-label="Precision against recall"></div></div>
</section>`;

/** @param {Page<ReportedFile>} page */
const causes = (page) => table(page.items, [{ title: "File", cell: (row) => row.file }, { title: "Cause", cell: (row) => row.cause }]);

/** @param {string} campaign @param {TransectSummary[]} rows */
function transects(campaign, rows) {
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
function noTransects(campaign, result) {
  if (result.transects > 0) {
    return emptyState("No match", "No transect's id or season holds that text.");
  }
  return campaign.running ? emptyState("None yet", "Each appears once all the frames of its segment are traced.") : emptyState("No transects", "The campaign ended before any segment was written.");
}

/** @param {Campaign} campaign @param {string[]} files */
const origin = (campaign, files) => html`<section class="card">
  <div class="caption"><h2>Origin and files</h2></div>
  ${facts([
    ["Input", campaign.input],
    ["Result folder", campaign.output],
    ["Labels", campaign.request.labels],
    ["Model", html`${modelName(campaign.model)}: ${campaign.model.summary} <code>${campaign.model.digest.slice(0, 12)}</code>`],
    ["Started", moment(campaign.started)],
    ["Id", html`<code>${campaign.campaign}</code>`],
    ["Downloads", files.length > 0 && html`<div class="files">${files.map((file) => html`<a download href=${fileUrl(campaign.campaign, file)}>${file}</a>`)}</div>`],
  ])}
</section>`;
