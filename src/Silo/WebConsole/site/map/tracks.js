// Draws transects on the map, and the legend to their colours.
import { L } from "/vendor/leaflet.js";
import { html } from "/vendor/lit-html.js";
import { BLUE, GREY, ORANGE, RED, viridis } from "../colours.js";
import { count, number, rounded } from "../format.js";
import { swatch, transectLink } from "../parts.js";

/** @import { Bin, Track } from "../types" */

// Bins further apart than this lie either side of a gap.
const LONGEST_STEP_KM = 12;

/** @typedef {{key: string, label: string, unit: string, digits: number, of: (track: Track) => number | null}} Measure */

/** What a track can be coloured by, besides its status. @type {Measure[]} */
export const MEASURES = [
  { key: "accumulation", label: "Accumulation", unit: "m w.e. a year", digits: 3, of: (track) => track.accumulation },
  { key: "thickness", label: "Ice thickness", unit: "m of ice", digits: 0, of: (track) => track.thickness_m },
];

const STATES = [
  { label: "No layers found", colour: RED, fits: (/** @type {Track} */ track) => track.layers === 0 },
  { label: "Traced, with warnings", colour: ORANGE, fits: (/** @type {Track} */ track) => track.warnings > 0 },
  { label: "Traced", colour: BLUE, fits: () => true },
];

/**
 * @param {import("./polar-map.js").PolarMap} map
 * @param {string} campaign
 * @param {Track[]} tracks
 * @param {Measure | undefined} measure None colours by status.
 * @param {Map<string, Bin[]>} allBins A transect that has bins here shows its accumulation along them, and any other its mean.
 * @returns {unknown} The legend.
 */
export function drawTracks(map, campaign, tracks, measure, allBins) {
  const bins = measure?.key === "accumulation" ? allBins : null;
  const rates = tracks.flatMap((track) => bins?.get(track.id)?.map((bin) => bin.accumulation) ?? measure?.of(track) ?? []).sort((a, b) => a - b);
  const [low, high] = [0.02, 0.98].map((share) => rates[Math.round(share * (rates.length - 1))]);
  const shade = (/** @type {number | null} */ rate) => (rate === null ? GREY : viridis(high > low ? (rate - low) / (high - low) : 0.5));

  map.tracks.clearLayers();
  for (const track of tracks) {
    const lines = track.lines.filter((line) => line.length > 0 && map.holds(line[0][1])).map((line) => line.map((place) => map.place(...place)));
    if (lines.length > 0) {
      const colour = measure ? shade(measure.of(track)) : STATES.find((state) => state.fits(track))?.colour;
      L.polyline(lines, { color: colour, weight: 4 })
        .bindTooltip(() => describe(track), { sticky: true })
        .on("click", () => location.assign(transectLink(campaign, track.id)))
        .addTo(map.tracks);
      drawBins(map, bins?.get(track.id) ?? [], shade);
    }
  }

  return measure
    ? html`<span>${number(low, measure.digits)}</span><span class="ramp"></span><span>${number(high, measure.digits, measure.unit)}</span><span>${swatch(GREY)}Unknown</span>`
    : STATES.toReversed().map((state) => html`<span>${swatch(state.colour)}${state.label}</span>`);
}

/** @param {import("./polar-map.js").PolarMap} map @param {Bin[]} bins @param {(rate: number) => string} shade */
function drawBins(map, bins, shade) {
  const places = bins.map((bin) => map.place(bin.longitude, bin.latitude));
  for (let index = 1; index < bins.length; index++) {
    if (map.leaflet.distance(places[index - 1], places[index]) < LONGEST_STEP_KM) {
      L.polyline([places[index - 1], places[index]], { color: shade(bins[index].accumulation), weight: 6, interactive: false }).addTo(map.tracks);
    }
  }
}

/** An element, since Leaflet would take a string for HTML. @param {Track} track */
function describe(track) {
  const label = document.createElement("span");
  const values = MEASURES.filter((measure) => measure.of(track) !== null).map((measure) => number(measure.of(track), measure.digits, measure.unit));
  label.textContent = [track.id, `${rounded(track.length_km)} km`, count(track.layers, "layer"), ...values].join(" · ");
  return label;
}
