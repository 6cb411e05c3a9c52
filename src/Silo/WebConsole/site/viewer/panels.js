// What stands beside and below the echogram.
import { html, live, nothing, svg } from "/vendor/lit-html.js";
import { BLUE, ORANGE, RED, SKY } from "../colours.js";
import { campaignName, modelName, number, position, rounded, words } from "../format.js";
import { facts, swatch } from "../parts.js";
import { nearest } from "./probe.js";

/** @import { Layer, Overlay, Pick } from "../types" */
/** @import { Viewer } from "./viewer.js" */

const NO_PICKS = "#c9ced3";

// Columns that the reading shows by name, or leaves to the table. Any other is shown as it is called there.
const KNOWN = ["trace", "layer", "bin", "confidence", "bridged", "latitude", "longitude", "distance_km", "gps_time_s", "twtt_s", "twtt_below_surface_s", "depth_m", "mass_m_we", "year", "accumulation_m_we_per_year",
  "elevation_m", "power_db", "year_probability"];

/** @param {number} layer @param {Layer[]} [known] */
const layerName = (layer, known = []) => words(known.find((each) => each.layer === layer)?.name ?? (layer === 0 ? "surface" : `layer ${layer}`));

/** @param {number | undefined} value @param {number} digits @param {string} [unit] */
const given = (value, digits, unit) => value !== undefined && number(value, digits, unit);

/** @param {Viewer} viewer */
export function readout(viewer) {
  const { pick, probe: { reading, other }, transect } = viewer;
  if (!pick || !reading) {
    return html`<h2>Reading</h2><p class="faint">${transect.layers.length > 0 ? "Point at a layer or tap it, or press ↓ in the echogram." : "No layers were found here."}</p>`;
  }

  const { values } = pick;
  const rival = other?.x === reading.x ? nearest(other.picks, pick.y) : undefined;
  return html`<h2>${swatch(viewer.colourOf(pick.layer))}${layerName(pick.layer, transect.layers)}</h2>
    ${facts([
      ["Depth", given(values.depth_m, 2, "m")],
      ["Year", yearOf(pick)],
      ["Confidence", `${number(values.confidence, 2)}${values.bridged ? ", bridged" : ""}${pick.words.pick_source === "person" ? ", drawn by a person" : ""}`],
      ["Review", pick.words.review],
      ["Accumulation", given(values.accumulation_m_we_per_year, 3, "m w.e./yr")],
      ["Below surface", given(values.twtt_below_surface_s && values.twtt_below_surface_s * 1e9, 1, "ns")],
      ...Object.keys(values).filter((name) => !KNOWN.includes(name)).map((name) => /** @type {[string, string]} */ ([words(name), rounded(values[name])])),
      ["Elevation", given(values.elevation_m, 1, "m")],
      ["Echo power", given(values.power_db, 1, "dB")],
      ["Position", values.latitude !== undefined && position(values.latitude, values.longitude, 4)],
      ["Distance", given(values.distance_km, 3, "km")],
      ["Frame", reading.frame],
      ["Trace, bin", `${reading.trace}, ${values.bin}`],
      ["Overlay", viewer.overlay && other && difference(pick, rival)],
    ])}`;
}

/** The reading in one line, for a screen that has no room for it beside the echogram. @param {Viewer} viewer */
export const glance = ({ pick, transect }) => pick
  ? [layerName(pick.layer, transect.layers), given(pick.values.depth_m, 2, "m"), pick.values.year, given(pick.values.accumulation_m_we_per_year, 3, "m w.e./yr")].filter(Boolean).join(" · ")
  : "Tap a layer to read it.";

/** @param {Pick} pick */
function yearOf({ values, words: { kind, year_source: source } }) {
  const ground = source === "person" ? ", from a person" : values.year_probability === undefined ? "" : `, probability ${number(values.year_probability, 2)}`;
  return values.year === undefined ? kind === "crust" && "none: a crust" : `${values.year}${ground}`;
}

/** @param {Viewer} viewer @param {import("./keys.js").Keys} keys */
export function viewControls(viewer, keys) {
  const doubtful = viewer.transect.certainty.least_certain;
  const stretch = doubtful[viewer.doubt];
  return html`
    <span class="group">Track<button aria-label="Zoom out" @click=${keys["-"]}>−</button><button aria-label="Zoom in" @click=${keys["+"]}>+</button></span>
    <span class="group">Depth<button aria-label="Zoom out in depth" @click=${keys["["]}>−</button><button aria-label="Zoom in in depth" @click=${keys["]"]}>+</button></span>
    <button @click=${keys[0]}>Whole transect</button>
    <button ?disabled=${doubtful.length === 0} @click=${keys.n}>${stretch ? "Next least certain" : "Least certain stretch"}</button>
    <span class="faint" role="status">${stretch ? `${viewer.doubt + 1} of ${doubtful.length}: confidence ${number(stretch.confidence, 2)}` : nothing}</span>`;
}

/** @param {Pick} pick @param {Pick | undefined} rival */
function difference(pick, rival) {
  const bins = rival ? rival.values.bin - pick.values.bin : 0;
  return rival ? `${layerName(rival.layer)}, ${number(Math.abs(bins), 1)} bins ${bins < 0 ? "above" : "below"}` : "No pick in this trace";
}

/** @param {Viewer} viewer */
export function layerList(viewer) {
  const { layers } = viewer.transect;

  /** @param {number[]} numbers */
  const switched = (numbers) => (/** @type {Event} */ event) => {
    const { checked } = /** @type {HTMLInputElement} */ (event.target);
    numbers.forEach((layer) => (checked ? viewer.hidden.delete(layer) : viewer.hidden.add(layer)));
    viewer.redraw();
  };

  return layers.length === 0 ? nothing : html`
    <label class="check all"><input type="checkbox" .checked=${live(viewer.hidden.size === 0)} @change=${switched(layers.map(({ layer }) => layer))}>All layers<span class="push">Confidence</span></label>
    <div class="layers">${layers.map(({ layer, year, mean_confidence }) => html`<label class="check">
      <input type="checkbox" .checked=${live(!viewer.hidden.has(layer))} @change=${switched([layer])}>${swatch(viewer.colourOf(layer))}${layerName(layer, layers)}
      <span class="faint">${year}</span><span class="faint push">${number(mean_confidence, 2)}</span>
    </label>`)}</div>`;
}

/** @param {Viewer} viewer @param {Overlay[]} overlays @param {(campaign: string | null) => void} choose */
export function overlayChoice(viewer, overlays, choose) {
  const chosen = overlays.find((overlay) => overlay.campaign === viewer.overlay?.overlay);
  const changed = (/** @type {Event} */ event) => choose(/** @type {HTMLSelectElement} */ (event.target).value || null);
  return html`
    ${chosen ? html`<span>${swatch(SKY)}${modelName(viewer.transect.model)}</span><span>${swatch(ORANGE)}${modelName(chosen.model)}, dashed</span>` : nothing}
    <label class="inline">Overlay<select ?disabled=${overlays.length === 0} @change=${changed}>
      <option value="">${overlays.length > 0 ? "None" : "None has this segment"}</option>
      ${overlays.map((overlay) => html`<option value=${overlay.campaign} .selected=${overlay === chosen}>${modelName(overlay.model)}, in ${campaignName(overlay, overlays)}</option>`)}
    </select></label>`;
}

/** Doubt (1 less the confidence) along the whole transect, with the part in view marked. A click goes there. @param {Viewer} viewer */
export function overview(viewer) {
  const { transect: { across, certainty }, view } = viewer;
  const share = (/** @type {number} */ value) => (100 * (value - across.from)) / (across.to - across.from);

  /** @param {MouseEvent} event */
  function clicked(event) {
    const { left, width } = /** @type {Element} */ (event.currentTarget).getBoundingClientRect();
    const middle = across.from + ((event.clientX - left) / width) * (across.to - across.from);
    const reach = Math.min(view.to - view.from, (across.to - across.from) / 5) / 2;
    viewer.jumpTo(middle - reach, middle + reach);
  }

  const greatest = Math.max(0.05, 1 - (certainty.least_certain[0]?.confidence ?? 1));
  const bars = certainty.stretches.map(({ from, to, confidence }) => {
    const doubtful = confidence === 0 || certainty.least_certain.some((stretch) => stretch.from === from);
    const [colour, height] = confidence === null ? [NO_PICKS, 1] : [doubtful ? RED : "#b5cfe3", (1 - confidence) / greatest];
    return svg`<rect x=${share(from)} width=${0.85 * (share(to) - share(from))} y=${1 - height} height=${height} fill=${colour}></rect>`;
  });
  return html`<svg class="overview" viewBox="0 0 100 1" preserveAspectRatio="none" role="img" aria-label="Doubt along the transect" @click=${clicked}>
    ${bars}<rect class="window" x=${share(view.from)} width=${share(view.to) - share(view.from)} y="0" height="1" stroke=${BLUE}></rect>
  </svg>`;
}
