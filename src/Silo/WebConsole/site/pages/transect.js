// The transect viewer's page. Its address holds the view, so a link shows the same to whoever opens it.
import { html, nothing, render } from "/vendor/lit-html.js";
import { get, path } from "../api.js";
import { boxIn } from "../charts.js";
import { Editor } from "../editing/editor.js";
import { paintMarks } from "../editing/marks.js";
import { correctionList, toolBar } from "../editing/panels.js";
import { pendingNotice } from "../editing/pending.js";
import { Review } from "../editing/review.js";
import { debounced, keepFresh, remember, reportOutage } from "../live.js";
import { notice } from "../parts.js";
import { editKeys, listenForKeys, viewKeys } from "../viewer/keys.js";
import { Lines } from "../viewer/lines.js";
import { above, below, FRAME } from "../viewer/page-parts.js";
import { glance, layerList, overlayChoice, overview, readout, viewControls } from "../viewer/panels.js";
import { Viewer } from "../viewer/viewer.js";

/** @import { Campaign, Line, Overlay, Transect, View, Visit } from "../types" */

const PREVIEW = "The result's files do not have these corrections yet. Until they do, the viewer lacks any years that come from another transect or flight.";

/** @param {Visit} visit */
export async function show({ root, params: [id, transectId], query, signal }) {
  const route = path`/campaigns/${id}/transects/${transectId}`;
  const review = new Review(id, transectId, Math.max(0, Number.parseInt(query.get("review") ?? "") || 0), signal);
  /** @type {[Campaign, Transect, unknown]} */
  let [campaign, transect] = await Promise.all([get(path`/campaigns/${id}`, signal), get(route, signal), review.rank > 0 && review.refresh()]);
  const lines = new Lines(route, transect.version, null, signal);
  await lines.fetchWhole();
  const home = homeView(transect, lines.whole);
  /** @type {Overlay[]} */
  let overlays = [];
  let failure = "";
  let reviewed = transect.corrections_version;

  render(FRAME, root);
  const note = debounced(signal, 250, () => remember({ ...shortened(viewer.view), hide: [...viewer.hidden].join(), overlay: viewer.overlay?.overlay, review: review.row && review.rank }));
  const view = linkedView(query, { ...home, ...around(review.span) });
  const viewer = new Viewer(boxIn(root, ".echogram"), { route, transect, lines, home, view, signal, changed: draw });
  const editor = new Editor(id, viewer);
  const keys = { ...viewKeys(viewer), ...editKeys(viewer, editor, review) };
  viewer.hidden = new Set(query.get("hide")?.split(",").map(Number));
  viewer.paintOver = (plot) => paintMarks(plot, viewer, editor, review.span);
  viewer.plot.over.addEventListener("click", (event) => (event.detail > 1 ? editor.finish() : editor.place(...viewer.placeOf(event))));
  listenForKeys(boxIn(root, ".viewer"), keys);

  /** @param {string | null} other */
  const chooseOverlay = (other) => viewer.showOverlay(other).catch(reportOutage);

  /** @param {string} cause */
  function updated(cause) {
    failure = cause;
    refresh();
  }

  function draw() {
    const [typing, hadYearField] = [document.activeElement?.matches("[name=year]"), root.querySelector("[name=year]")];
    const parts = {
      ".above": above(campaign, viewer.transect, viewer.overlay?.overlay),
      ".toolbar.review": review.bar(editor),
      ".toolbar.view": html`${viewControls(viewer, keys)}<span class="push"></span>${overlayChoice(viewer, overlays, chooseOverlay)}`,
      ".toolbar.editing": toolBar(viewer, editor),
      ".glance": glance(viewer),
      ".strip": overview(viewer),
      ".readout": readout(viewer),
      ".layer-list": layerList(viewer),
      ".below": html`${notice(failure, "bad")}${viewer.transect.is_preview ? pendingNotice(campaign, PREVIEW, updated) : nothing}${correctionList(viewer, editor)}${below(id, viewer.transect)}`,
    };
    Object.entries(parts).forEach(([selector, part]) => render(part, boxIn(root, selector)));

    // The keys go to the year's field while it is there, and back to the echogram afterwards.
    const yearField = /** @type {HTMLInputElement | null} */ (root.querySelector("[name=year]"));
    if (yearField && !hadYearField) {
      yearField.focus();
      yearField.select();
    } else if (typing && !yearField) {
      viewer.focus();
    }

    if (review.row && reviewed !== viewer.transect.corrections_version) {
      reviewed = viewer.transect.corrections_version;
      review.refresh().then(() => viewer.redraw(), reportOutage);
    }
    viewer.viewport.zoomsOnDoubleClick = !editor.tool;
    note();
  }

  draw();
  viewer.focus();
  overlays = await get(`${route}/overlays`, signal);
  await chooseOverlay(overlays.find((overlay) => overlay.campaign === query.get("overlay"))?.campaign ?? null);

  // This shows other people's corrections. A result that has been made again answers 409, and the page is then drawn anew.
  const refresh = await keepFresh(signal, async () => {
    [campaign] = await Promise.all([/** @type {Promise<Campaign>} */ (get(path`/campaigns/${id}`, signal)), viewer.refresh()]);
    viewer.redraw();
    return 2;
  });
}

/** A stretch with some of the track on each side. @param {{from: number, to: number} | null} span */
const around = (span) => span && { from: span.from - 0.25 * (span.to - span.from) - 0.1, to: span.to + 0.25 * (span.to - span.from) + 0.1 };

/** The whole track, and enough below the deepest layer to see whether one was missed. @param {Transect} transect @param {Line[]} lines @returns {View} */
function homeView({ across, down }, lines) {
  const deepest = lines.filter((line) => line.layer > 0).flatMap((line) => line.y).reduce((a, b) => Math.max(a, b), -Infinity);
  const height = Number.isFinite(deepest) ? Math.max(1.25 * (deepest - down.from), (down.to - down.from) / 3) : Infinity;
  return { from: across.from, to: across.to, top: down.from, bottom: Math.min(down.to, down.from + height) };
}

/** @param {URLSearchParams} query @param {View} home @returns {View} */
function linkedView(query, home) {
  const [from, to, top, bottom] = ["from", "to", "top", "bottom"].map((name) => Number.parseFloat(query.get(name) ?? ""));
  const ordered = (/** @type {number} */ low, /** @type {number} */ high) => Number.isFinite(high - low) && high > low;
  return { ...home, ...(ordered(from, to) && { from, to }), ...(ordered(top, bottom) && { top, bottom }) };
}

/** @param {View} view */
const shortened = (view) => Object.fromEntries(Object.entries(view).map(([name, value]) => [name, Number(value.toFixed(3))]));
