// A campaign's tracks and grid on a polar map. Its address holds the view.
import { html, live, nothing, render } from "/vendor/lit-html.js";
import { call, get, unreadable, withQuery } from "../api.js";
import { boxIn } from "../charts.js";
import { scaleFor } from "../colours.js";
import { campaignName, count, number } from "../format.js";
import { keepFresh, remember, reportOutage } from "../live.js";
import { colouringsOf, ramp } from "../map/colourings.js";
import { drawGrid } from "../map/grid.js";
import { MapData } from "../map/map-data.js";
import { PolarMap } from "../map/polar-map.js";
import { drawTracks, linesOf } from "../map/tracks.js";
import { campaignLink, emptyState, heading, notice, simulatedTag } from "../parts.js";

/** @import { Campaign, Page, Result, Visit } from "../types" */

// With more transects than this in view each is a short stroke, and one colour is enough for it.
const MOST_WITH_BINS = 24;

/** @param {Visit} visit */
export async function show({ root, query, signal }) {
  /** @type {[Page<Campaign>, number[][]]} */
  const [{ items: campaigns }, coast] = await Promise.all([get("/campaigns", signal, { limit: 1000 }), call("/assets/coast.json", { signal })]);
  const id = query.get("campaign") ?? (campaigns.find((campaign) => campaign.segments_assembled > 0) ?? campaigns[0])?.campaign;
  if (!id) {
    const add = html`<a class="button primary" href="#/campaigns/new">New campaign</a>`;
    render(html`${heading("Map")}<div class="card">${emptyState("Nothing to map yet", "The tracks of a campaign appear here as its transects are written.", add)}</div>`, root);
    return;
  }

  const data = new MapData(id, signal);
  const settings = { colour: query.get("colour"), year: query.get("year"), pole: query.get("pole") };
  const state = { placed: false, failure: "", legend: /** @type {unknown} */ (nothing), drawings: 0 };
  /** @type {PolarMap | undefined} */
  let map;
  signal.addEventListener("abort", () => map?.leaflet.remove());

  /** @param {keyof typeof settings} setting */
  const choose = (setting) => (/** @type {Event} */ event) => {
    settings[setting] = /** @type {HTMLSelectElement} */ (event.target).value;
    draw().catch(reportOutage);
  };

  /** @param {Event} event */
  const chooseCampaign = (event) => location.assign(withQuery("#/map", { campaign: /** @type {HTMLSelectElement} */ (event.target).value }));

  function chosen() {
    const colourings = colouringsOf(data.result, data.tracks);
    const colouring = colourings.find(({ key }) => key === settings.colour) ?? colourings[0];
    const south = (settings.pole ?? ((data.tracks.find((track) => track.lines.length > 0)?.lines[0][0][1] ?? 0) < 0 ? "south" : "north")) === "south";
    const yearly = colouring.variable && !colouring.diverging;
    return { colourings, colouring, south, pole: /** @type {"north" | "south"} */ (south ? "south" : "north"), yearly, year: yearly ? settings.year || null : null };
  }

  function layout() {
    const { colourings, colouring, pole, yearly, year } = chosen();
    const controls = html`
      <label class="inline">Campaign<select @change=${chooseCampaign}>${campaigns.map((each) => option(each.campaign, campaignName(each, campaigns), id))}</select></label>
      <label class="inline">Colour by<select @change=${choose("colour")}>${colourings.map(({ key, label }) => option(key, label, colouring.key))}</select></label>
      ${yearly ? html`<label class="inline">Year<select @change=${choose("year")}>${yearOptions(data.result, year)}</select></label>` : nothing}
      <label class="inline">Pole<select @change=${choose("pole")}>${option("north", "North", pole)}${option("south", "South", pole)}</select></label>`;
    const touched = { handleEvent: () => (state.placed = true), capture: true, passive: true };
    render(html`
      ${heading("Map", { tags: simulatedTag(data.result?.simulated ?? false), actions: controls })}
      ${notice(state.failure, "bad")}
      <div class="card">
        <div class="map" aria-label="Map of tracks" @pointerdown=${touched} @keydown=${touched} @wheel=${touched}></div>
        <div class="legend">${state.legend}<span class="faint push">${tally(data, Boolean(colouring.variable))} <a href=${campaignLink(id)}>List the transects</a></span></div>
      </div>`, root);
  }

  async function moved() {
    remember({ campaign: id, ...settings, ...(state.placed ? map?.view : {}) });
    const here = map;
    const inView = here ? data.tracks.filter((track) => linesOf(here, track).some((line) => here.shows(line))) : [];
    if (chosen().colouring.key === "accumulation" && inView.length <= MOST_WITH_BINS && (await data.fetchBins(inView))) {
      await draw();
    }
  }

  async function draw() {
    const [{ colouring, south, pole, yearly, year }, turn] = [chosen(), ++state.drawings];
    const variable = yearly && !year ? `mean_${colouring.variable}` : colouring.variable;
    const grid = variable ? await data.fetchGrid({ variable, year, south: `${south}` }) : null;
    if (turn !== state.drawings) {
      return;
    }

    layout();
    if (map?.pole !== pole) {
      const first = !map;
      map?.leaflet.remove();
      map = new PolarMap(boxIn(root, ".map"), pole, coast);
      state.placed = first && map.restore(query);
      map.leaflet.on("moveend", () => state.placed && moved().catch(reportOutage));
    }
    map.tracks.clearLayers();
    map.describe = () => "";
    state.legend = drawTracks(map, id, data.tracks, colouring, data.bins);
    if (grid) {
      state.legend = grid.cells.length > 0 ? showGrid(map, grid, colouring) : "No cell has a value.";
    }
    if (!state.placed) {
      map.fitTracks();
    }
    layout();
    await moved();
  }

  await keepFresh(signal, async () => {
    try {
      state.failure = "";
      await data.refresh(draw);
    } catch (fault) {
      // The list of campaigns stays, so that another can be chosen.
      state.failure = unreadable(fault);
    }
    layout();
    return 3;
  });
}

/** @param {PolarMap} map @param {import("../types").GridCells} grid @param {import("../map/colourings.js").Colouring} colouring @returns {unknown} The legend. */
function showGrid(map, grid, colouring) {
  const scale = scaleFor(grid.cells.map((cell) => cell[2]), colouring.diverging);
  const valueAt = drawGrid(map, grid, scale);
  map.describe = (place) => (valueAt(place) === undefined ? "" : number(valueAt(place), colouring.digits, colouring.unit));
  return html`${ramp(scale, colouring)}<span class="faint">Cells of ${grid.cell_km} km.${colouring.diverging ? " Red: the model is wetter." : ""}</span>`;
}

/** @param {Result | undefined} result @param {string | null} chosen */
function yearOptions(result, chosen) {
  const years = result?.grids.flatMap(({ years: { first, last } }) => Array.from({ length: last - first + 1 }, (_, step) => last - step)) ?? [];
  return [option("", "Mean", chosen ?? ""), ...[...new Set(years)].map((year) => option(`${year}`, `${year} to ${year + 1}`, chosen))];
}

/** @param {string} value @param {string} label @param {string | null} chosen */
const option = (value, label, chosen) => html`<option value=${value} .selected=${live(value === chosen)}>${label}</option>`;

/** @param {MapData} data @param {boolean} gridded */
function tally({ result, tracks }, gridded) {
  const [loaded, located] = [tracks.length, tracks.filter((track) => track.lines.length > 0).length];
  if (!result || result.transects === 0) {
    return "No transects yet.";
  }
  if (loaded < result.transects) {
    return `Loaded ${number(loaded)} of ${count(result.transects, "transect")}.`;
  }
  const lost = loaded > located ? `, ${number(loaded - located)} of them without positions` : "";
  return `${count(loaded, "transect")}${lost}.${gridded ? " Point at a cell for its value." : located > 0 ? " Click a track to open it." : ""}`;
}
