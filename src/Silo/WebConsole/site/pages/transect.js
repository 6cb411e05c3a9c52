// The transect viewer's page. Its address holds the view, so a link shows the same to whoever opens it.
import { html, nothing, render } from "/vendor/lit-html.js";
import { fileUrl, get, path, withQuery } from "../api.js";
import { boxIn } from "../charts.js";
import { campaignName, count, modelName, number, rounded } from "../format.js";
import { debounced, keepFresh, remember, reportOutage } from "../live.js";
import { campaignLink, heading, notice, simulatedTag, taskTag, transectLink } from "../parts.js";
import { Lines } from "../viewer/lines.js";
import { layerList, overlayChoice, overview, readout } from "../viewer/panels.js";
import { Viewer } from "../viewer/viewer.js";

/** @import { Campaign, Line, Overlay, Transect, View, Visit } from "../types" */

/** @param {Visit} visit */
export async function show({ root, params: [id, transectId], query, signal }) {
  const route = path`/campaigns/${id}/transects/${transectId}`;
  /** @type {[Campaign, Transect]} */
  const [campaign, transect] = await Promise.all([get(path`/campaigns/${id}`, signal), get(route, signal)]);
  const lines = new Lines(route, transect.version, null, signal);
  await lines.fetchWhole();
  const home = homeView(transect, lines.whole);
  const doubtful = transect.certainty.least_certain;
  /** @type {Overlay[]} */
  let overlays = [];
  let doubt = -1;

  render(layout(campaign, transect), root);
  const note = debounced(signal, 250, () => remember({ ...shortened(viewer.view), hide: [...viewer.hidden].join(), overlay: viewer.overlay?.overlay }));
  const viewer = new Viewer(boxIn(root, ".echogram"), { route, transect, lines, view: linkedView(query, home), signal, changed: drawPanels });
  const { viewport } = viewer;
  viewer.hidden = new Set(query.get("hide")?.split(",").map(Number));

  function reset() {
    viewport.goTo(home.from, home.to);
    viewport.showDepths(home.top, home.bottom - home.top);
  }

  function nextDoubt() {
    if (doubtful.length > 0) {
      const { from, to } = doubtful[(doubt = (doubt + 1) % doubtful.length)];
      viewer.jumpTo(2 * from - to, 2 * to - from);
    }
  }

  /** @param {number} share */
  function pan(share) {
    viewport.panAlong(share);
    viewer.readLayer(0);
  }

  /** @type {Record<string, () => void>} */
  const keys = {
    ArrowLeft: () => pan(-0.1),
    ArrowRight: () => pan(0.1),
    ArrowUp: () => viewer.readLayer(-1),
    ArrowDown: () => viewer.readLayer(1),
    PageUp: () => viewport.panDown(-0.25),
    PageDown: () => viewport.panDown(0.25),
    "+": () => viewport.zoomAlong(2),
    "=": () => viewport.zoomAlong(2),
    "-": () => viewport.zoomAlong(0.5),
    "]": () => viewport.zoomDown(1.5),
    "[": () => viewport.zoomDown(1 / 1.5),
    n: nextDoubt,
    0: reset,
  };
  boxIn(root, ".echogram").addEventListener("keydown", (event) => {
    if (Object.hasOwn(keys, event.key) && !event.metaKey && event.ctrlKey === event.altKey) {
      event.preventDefault();
      keys[event.key]();
    }
  });

  /** @param {string | null} other */
  const chooseOverlay = (other) => viewer.showOverlay(other).catch(reportOutage);

  function drawPanels() {
    const stretch = doubtful[doubt];
    render(html`
      <span class="group">Track<button aria-label="Zoom out" @click=${keys["-"]}>−</button><button aria-label="Zoom in" @click=${keys["+"]}>+</button></span>
      <span class="group">Depth<button aria-label="Zoom out in depth" @click=${keys["["]}>−</button><button aria-label="Zoom in in depth" @click=${keys["]"]}>+</button></span>
      <button @click=${reset}>Whole transect</button>
      <button ?disabled=${doubtful.length === 0} @click=${nextDoubt}>${stretch ? "Next least certain" : "Least certain stretch"}</button>
      <span class="faint" role="status">${stretch ? `${doubt + 1} of ${doubtful.length}: confidence ${number(stretch.confidence, 2)}` : nothing}</span>
      <span class="push"></span>${overlayChoice(viewer, overlays, chooseOverlay)}`, boxIn(root, ".toolbar"));
    for (const link of /** @type {NodeListOf<HTMLAnchorElement>} */ (root.querySelectorAll("a.step"))) {
      link.href = withQuery(link.hash.split("?")[0], { overlay: viewer.overlay?.overlay });
    }
    render(readout(viewer), boxIn(root, ".readout"));
    render(layerList(viewer), boxIn(root, ".layer-list"));
    render(overview(viewer), boxIn(root, ".strip"));
    note();
  }

  drawPanels();
  overlays = await get(`${route}/overlays`, signal);
  await chooseOverlay(overlays.find((overlay) => overlay.campaign === query.get("overlay"))?.campaign ?? null);

  // A result that has been made again answers 409, and the page is then drawn anew.
  await keepFresh(signal, () => get(route, signal, { version: transect.version }).then(() => 3));
}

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

/** @param {Campaign} campaign @param {Transect} transect */
function layout(campaign, transect) {
  const { summary, warnings } = transect;
  const file = (/** @type {string} */ name) => fileUrl(campaign.campaign, `transects/${summary.id}/${name}`);
  const step = (/** @type {string} */ label, /** @type {string | null} */ to) => (to ? html`<a class="button step" href=${transectLink(campaign.campaign, to)}>${label}</a>` : nothing);
  const figures = summary.files.filter((name) => name.endsWith(".png") && (name !== "echogram.png" || !transect.tiles));
  return html`
    ${heading(summary.id, {
      trail: [["Campaigns", "#/campaigns"], [campaignName(campaign), campaignLink(campaign.campaign)]],
      tags: html`${taskTag(campaign.task)}${simulatedTag(summary.simulated)}`,
      note: describe(transect),
      actions: html`${step("Previous transect", transect.previous)}${step("Next transect", transect.next)}`,
    })}
    ${notice(transect.tiles_absence && `${transect.tiles_absence} The layers are shown by themselves, and the result's own picture is below.`)}
    <div class="card viewer">
      <div class="toolbar"></div>
      <div class="stage">
        <div class="echogram" tabindex="0" role="application" aria-label="Echogram" aria-describedby="keys"></div>
        <div class="strip"></div>
        <p id="keys" class="faint">Bars: doubt along the track, red where it is greatest or nothing was found, grey where there are no picks. Drag to pan, scroll to zoom, Shift and scroll for depth.
          Keys: <kbd>←</kbd><kbd>→</kbd> pan, <kbd>+</kbd><kbd>−</kbd> zoom, <kbd>[</kbd><kbd>]</kbd> depth, <kbd>↑</kbd><kbd>↓</kbd> read, <kbd>n</kbd> least certain, <kbd>0</kbd> whole.</p>
      </div>
      <aside><div class="readout" role="status" aria-label="Reading"></div><div class="layer-list"></div></aside>
    </div>
    <section class="card"><div class="caption"><h2>Downloads</h2><div class="files">${summary.files.map((name) => html`<a download href=${file(name)}>${name}</a>`)}</div></div></section>
    ${warnings.length === 0 ? nothing : html`<details class="card" ?open=${warnings.length <= 5}>
      <summary class="caption">${count(warnings.length, "warning")}</summary>${warnings.map((warning) => html`<p class="warning">${warning}</p>`)}
    </details>`}
    <div class="gallery">${figures.map((name) => html`<img class="card" loading="lazy" src=${file(name)} alt="The result's figure ${name}">`)}</div>`;
}

/** @param {Transect} transect */
function describe({ summary, model }) {
  const rate = summary.accumulation?.mean;
  return [
    summary.length_km === null ? "No navigation" : `${rounded(summary.length_km)} km`,
    count(summary.frames, "frame"),
    summary.ice ? summary.ice.thickness_m && `ice ${number(summary.ice.thickness_m.mean, 0, "m")} thick on average` : count(summary.layers, "layer"),
    rate && `${number(rate.m_we_per_year, 3)} m w.e. a year (95%: ${number(rate.low_95, 3)} to ${number(rate.high_95, 3)})`,
    `traced by ${modelName(model)}${model.trained_on_simulated_only ? ", which was trained on simulated data only" : ""}`,
  ].filter(Boolean).join(" · ");
}
