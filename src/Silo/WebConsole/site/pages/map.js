// A campaign's tracks on a polar map.
import { html, live, nothing, render } from "/vendor/lit-html.js";
import { call, get, path, unreadable, withQuery } from "../api.js";
import { boxIn } from "../charts.js";
import { count, lastPart, number } from "../format.js";
import { keepFresh, remember } from "../live.js";
import { PolarMap } from "../map/polar-map.js";
import { drawTracks, MEASURES } from "../map/tracks.js";
import { campaignLink, emptyState, heading, notice, simulatedTag } from "../parts.js";

/** @import { Bin, Campaign, Page, Result, Track, Visit } from "../types" */

// Beyond this many transects each is a short stroke, and one colour is enough for it.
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

  const route = path`/campaigns/${id}`;
  /** @type {Track[]} */
  let tracks = [];
  /** @type {Map<string, Bin[]>} */
  const bins = new Map();
  /** @type {PolarMap | undefined} */
  let map;
  /** @type {Result | undefined} */
  let result;
  const state = { colour: query.get("colour"), pole: query.get("pole"), touched: false, failure: "", legend: /** @type {unknown} */ (nothing) };
  signal.addEventListener("abort", () => map?.leaflet.remove());

  /** @param {"colour" | "pole"} setting */
  const choose = (setting) => (/** @type {Event} */ event) => {
    state[setting] = /** @type {HTMLSelectElement} */ (event.target).value;
    draw();
  };

  /** @param {Event} event */
  const chooseCampaign = (event) => location.assign(withQuery("#/map", { campaign: /** @type {HTMLSelectElement} */ (event.target).value }));

  function draw() {
    const located = tracks.filter((track) => track.lines.length > 0);
    const measures = MEASURES.filter((each) => tracks.some((track) => each.of(track) !== null));
    const measure = state.colour === "status" ? undefined : (measures.find(({ key }) => key === state.colour) ?? measures[0]);
    const colours = [...measures, { key: "status", label: "Status" }].map(({ key, label }) => option(key, label, measure?.key ?? "status"));
    const pole = (state.pole ?? ((located[0]?.lines[0][0][1] ?? 0) < 0 ? "south" : "north")) === "south" ? "south" : "north";
    const controls = html`
      <label class="inline">Campaign<select @change=${chooseCampaign}>${campaigns.map((each) => option(each.campaign, lastPart(each.output), id))}</select></label>
      <label class="inline">Colour by<select @change=${choose("colour")}>${colours}</select></label>
      <label class="inline">Pole<select @change=${choose("pole")}>${option("north", "North", pole)}${option("south", "South", pole)}</select></label>`;
    const layout = () => render(html`
      ${heading("Map", { tags: simulatedTag(result?.simulated ?? false), actions: controls })}
      ${notice(state.failure, "bad")}
      <div class="card">
        <div class="map" aria-label="Map of tracks" @pointerdown=${() => (state.touched = true)} @keydown=${() => (state.touched = true)}></div>
        <div class="legend">${state.legend}<span class="faint push">${tally(result, tracks.length, located.length)} <a href=${campaignLink(id)}>List the transects</a></span></div>
      </div>`, root);

    layout();
    if (map?.pole !== pole) {
      map?.leaflet.remove();
      map = new PolarMap(boxIn(root, ".map"), pole, coast);
      state.touched = false;
    }
    state.legend = drawTracks(map, id, tracks, measure, bins);
    if (!state.touched) {
      map.fitTracks();
    }
    layout();
    remember({ campaign: id, colour: state.colour, pole: state.pole });
  }

  /** A large campaign appears a page at a time. @param {number} total */
  async function load(total) {
    /** @type {Track[]} */
    const loaded = [];
    for (let more = total > 0; more;) {
      /** @type {Page<Track>} */
      const page = await get(`${route}/tracks`, signal, { offset: loaded.length });
      more = loaded.push(...page.items) < page.total && page.items.length > 0;
      tracks = loaded.length >= tracks.length || !more ? loaded : tracks;
      draw();
    }
    for (const track of total <= MOST_WITH_BINS ? loaded.filter((each) => each.accumulation !== null) : []) {
      bins.set(track.id, await get(route + path`/transects/${track.id}/accumulation`, signal));
    }
    tracks = loaded;
  }

  await keepFresh(signal, async () => {
    try {
      /** @type {Result} */
      const now = await get(`${route}/result`, signal);
      result = now;
      if (map && !state.failure && now.transects === tracks.length) {
        return 5;
      }
      state.failure = "";
      await load(now.transects);
    } catch (fault) {
      // The list of campaigns stays, so that another can be chosen.
      state.failure = unreadable(fault);
    }
    draw();
    return 5;
  });
}

/** @param {string} value @param {string} label @param {string | null} chosen */
const option = (value, label, chosen) => html`<option value=${value} .selected=${live(value === chosen)}>${label}</option>`;

/** @param {Result | undefined} result @param {number} loaded @param {number} located */
function tally(result, loaded, located) {
  if (!result || result.transects === 0) {
    return "No transects yet.";
  }
  if (loaded < result.transects) {
    return `Loaded ${number(loaded)} of ${count(result.transects, "transect")}.`;
  }
  const lost = loaded > located ? `, ${number(loaded - located)} of them without positions` : "";
  return `${count(loaded, "transect")}${lost}.${located > 0 ? " Click a track to open it." : ""}`;
}
