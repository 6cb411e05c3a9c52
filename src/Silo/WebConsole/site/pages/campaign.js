// One campaign: its progress, and what it has found so far.
import { html, nothing, render } from "/vendor/lit-html.js";
import { ApiError, fileUrl, get, isOutdated, path, send, unreadable, withQuery } from "../api.js";
import { comparison, lead } from "../campaign/findings.js";
import { reviewList } from "../campaign/review-list.js";
import { causes, figures, noTransects, origin, scores, transects } from "../campaign/sections.js";
import { boxIn } from "../charts.js";
import { pendingNotice } from "../editing/pending.js";
import { campaignName, count } from "../format.js";
import { keepFresh, remember } from "../live.js";
import { action, heading, learningLink, notice, pager, simulatedTag, taskTag } from "../parts.js";
import { progressBar, progressText, stateBadge } from "../progress.js";
import { inFieldWords } from "../refusals.js";
import { drawCurves } from "../scores.js";

/** @import { Campaign, CorrectionCounts, Page, ReportedFile, Result, ReviewRow, TransectSummary, Visit } from "../types" */
/** @typedef {{result: Result, transects: Page<TransectSummary>, quarantined: Page<ReportedFile>, skipped: Page<ReportedFile>, review: Page<ReviewRow>, corrections: CorrectionCounts}} Findings */

const SIZES = { transects: 20, quarantined: 20, skipped: 20, review: 5 };
const SLOW_DOUBLE_CLICK_MS = 800;

/** @param {Visit} visit */
export async function show({ root, params: [id], query, signal }) {
  const route = path`/campaigns/${id}`;
  const offsets = { transects: 0, quarantined: 0, skipped: 0, review: 0 };
  let search = query.get("search") ?? "";
  let failure = "";
  let orderedAt = -Infinity;
  let curveVersion = "";

  /** @returns {Promise<Findings>} */
  async function find() {
    /** @type {Result} */
    const result = await get(`${route}/result`, signal);
    /** @template T @param {keyof typeof offsets} list @returns {Promise<Page<T>>} */
    const page = (list) => get(`${route}/${list}`, signal, { offset: offsets[list], limit: SIZES[list], search: list === "transects" ? search : null, version: result.version });
    /** @type {[Page<TransectSummary>, Page<ReportedFile>, Page<ReportedFile>, Page<ReviewRow>, CorrectionCounts]} */
    const [transects, quarantined, skipped, review, corrections] = await Promise.all([
      page("transects"), page("quarantined"), page("skipped"), page("review"), get(`${route}/corrections`, signal),
    ]);
    return { result, transects, quarantined, skipped, review, corrections };
  }

  /** @param {keyof typeof offsets} list @param {Findings} found */
  const pagerOf = (list, found) => pager(found[list], SIZES[list], (offset) => {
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

  /** @param {string} cause */
  function done(cause) {
    failure = cause;
    refresh();
  }

  /** Resume and Cancel take each other's place, so a click that closely follows an order is not a new order. @param {"cancel" | "retry"} verb */
  const order = (verb) => (/** @type {MouseEvent} */ event) => {
    if (event.timeStamp - orderedAt < SLOW_DOUBLE_CLICK_MS) {
      return;
    }
    orderedAt = event.timeStamp;
    action(() => send("POST", `${route}/${verb}`), done)(event);
  };

  const remove = action(async () => {
    if (confirm("Remove this campaign from the list? Its result folder stays, and can be opened again.")) {
      await send("DELETE", route);
      location.assign("#/campaigns");
    }
  }, done);

  /** @param {Campaign} campaign */
  const remake = (campaign) => action(async () => {
    const input = prompt("It will be made again in its own folder. If its frames have moved, give the folder that holds them now.", campaign.input);
    return input && send("POST", `${route}/remake`, input === campaign.input ? {} : { input });
  }, done);

  /** @param {Campaign} campaign */
  function orders(campaign) {
    if (campaign.running) {
      return html`<button class="danger" @click=${order("cancel")}>Cancel</button>`;
    }
    const again = campaign.received
      ? html`<button @click=${remake(campaign)}>Make again</button>`
      : html`<button @click=${order("retry")}>${campaign.phase === "cancelled" ? "Resume" : "Retry"}</button>`;
    return html`${again}<button class="danger" @click=${remove}>Remove</button>`;
  }

  /** @param {Campaign} campaign @param {Findings} found */
  const lists = (campaign, found) => html`
    ${comparison(found.result.comparison)}
    ${found.result.scores ? scores(found.result.scores) : nothing}
    ${campaign.frames.quarantined === 0 ? nothing : html`<section class="card">
      <div class="caption"><h2>Quarantined frames</h2><p class="faint">Mend them and retry. The other frames are not traced again.</p></div>
      ${found.quarantined.total > 0 ? causes(found.quarantined) : html`<p class="pad faint">Each is listed once its segment is traced.</p>`}${pagerOf("quarantined", found)}
    </section>`}
    <section class="card">
      <div class="caption"><h2>Transects</h2>${found.result.transects > SIZES.transects ? html`<input type="search" aria-label="Search transects" placeholder="Search by id or season" value=${search} @input=${searched}>` : nothing}</div>
      ${found.transects.total > 0 ? transects(id, found.transects.items) : noTransects(campaign, found.result)}${pagerOf("transects", found)}
    </section>
    ${reviewList(id, found.review, pagerOf("review", found))}
    ${found.skipped.total === 0 ? nothing : html`<details class="card"><summary class="caption">${count(found.skipped.total, "skipped file")}</summary>${causes(found.skipped)}${pagerOf("skipped", found)}</details>`}`;

  const refresh = await keepFresh(signal, async () => {
    /** @type {Campaign} */
    const campaign = await get(route, signal);

    // A result that was moved or damaged, or a store that is away, must not hide the campaign and its buttons.
    const outcome = await find().catch((fault) => (isOutdated(fault) ? find() : Promise.reject(fault))).catch((fault) => (fault instanceof ApiError && fault.status === 503 ? fault.message : unreadable(fault)));
    const [found, absence] = typeof outcome === "string" ? [null, campaign.waiting_for ? "" : outcome] : [outcome, ""];
    const actions = html`
      ${found?.result.length_km ? html`<a class="button" href=${withQuery("#/map", { campaign: id })}>Show on the map</a>` : nothing}
      ${found?.corrections.active ? html`<a class="button" href=${learningLink(id)}>Learn from corrections</a>` : nothing}
      ${found?.result.whole ? html`<a class="button" download href=${fileUrl(id, "result.zip")}>Download all</a>` : nothing}
      ${orders(campaign)}`;
    const tags = html`<span role="status">${stateBadge(campaign)}</span>${taskTag(campaign.task)}${simulatedTag(found?.result.simulated ?? false)}`;
    render(html`
      ${heading(campaignName(campaign), { trail: [["Campaigns", "#/campaigns"]], note: campaign.output, tags, actions })}
      ${[failure, campaign.error, absence].map((text) => notice(inFieldWords(text), "bad"))}
      ${notice(campaign.waiting_for && `It is held up, and will go on by itself: ${campaign.waiting_for}`)}
      ${found?.result.warnings.map((warning) => notice(inFieldWords(warning)))}
      ${found?.corrections.pending ? pendingNotice(campaign, `${count(found.corrections.pending, "correction")} changed since the files, and the figures on this page, were written.`, done) : nothing}
      ${campaign.running ? html`<div class="card pad wide-bar">${progressBar(campaign)}<small>${progressText(campaign)}</small></div>` : nothing}
      ${found ? lead(id, found.result) : nothing}
      ${figures(campaign, found?.result)}
      ${found ? lists(campaign, found) : nothing}
      ${origin(campaign, found?.result.files ?? [])}`, root);
    if (found?.result.scores && (boxIn(root, ".curves").childElementCount === 0 || curveVersion !== found.result.version)) {
      curveVersion = found.result.version;
      boxIn(root, ".curves").replaceChildren();
      drawCurves(boxIn(root, ".curves"), [found.result.scores], signal);
    }
    return campaign.running ? 1 : 5;
  });
}
