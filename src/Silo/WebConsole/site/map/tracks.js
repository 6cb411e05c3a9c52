// Draws transects on the map, and the legend to their colours.
import { L } from "/vendor/leaflet.js";
import { html } from "/vendor/lit-html.js";
import { BLUE, GREY, ORANGE, RED, scaleFor } from "../colours.js";
import { count, number, rounded } from "../format.js";
import { swatch, transectLink } from "../parts.js";
import { placeBins } from "./bins.js";
import { MEASURES, ramp } from "./colourings.js";

/** @import { Bin, Track } from "../types" */
/** @import { PolarMap } from "./polar-map.js" */

const STATES = [
  { label: "No layers found", colour: RED, fits: (/** @type {Track} */ track) => track.layers === 0 },
  { label: "Traced, with warnings", colour: ORANGE, fits: (/** @type {Track} */ track) => track.warnings > 0 },
  { label: "Traced", colour: BLUE, fits: () => true },
];

/** @param {PolarMap} map @param {Track} track */
export const linesOf = (map, track) => track.lines.filter((line) => line.length > 0 && map.holds(line[0][1])).map((line) => line.map((place) => map.place(...place)));

/**
 * @param {PolarMap} map
 * @param {string} campaign
 * @param {Track[]} tracks
 * @param {import("./colourings.js").Colouring} colouring Over a grid, the tracks are thin and dark.
 * @param {Map<string, Bin[]>} allBins A transect that has bins here shows its accumulation along them, and any other its mean.
 * @returns {unknown} The legend.
 */
export function drawTracks(map, campaign, tracks, colouring, allBins) {
  const binsOf = (/** @type {Track} */ track) => (colouring.key === "accumulation" ? allBins.get(track.id) : undefined);
  const scale = scaleFor(tracks.flatMap((track) => binsOf(track)?.map((bin) => bin.accumulation) ?? colouring.of?.(track) ?? []));

  /** @param {Track} track @returns {L.PolylineOptions} */
  function styleOf(track) {
    if (colouring.variable) {
      return { color: "#1b273380", weight: 1, interactive: false };
    }
    const mean = binsOf(track) ? null : colouring.of?.(track);
    return { weight: 3, color: mean === null ? GREY : mean === undefined ? STATES.find((state) => state.fits(track))?.colour : scale.colourOf(mean) };
  }

  // The tooltip is an element, since Leaflet would take a string for HTML.
  /** @param {L.LatLng[][]} lines @param {L.PolylineOptions} style @param {string} text @param {string} link */
  const add = (lines, style, text, link) => L.polyline(lines, style)
    .bindTooltip(() => Object.assign(document.createElement("span"), { textContent: text }), { sticky: true })
    .on("click", () => location.assign(link))
    .addTo(map.tracks);

  for (const track of tracks) {
    const [lines, link] = [linesOf(map, track), transectLink(campaign, track.id)];
    if (lines.length > 0) {
      add(lines, styleOf(track), describeTrack(track), link);
      for (const { bin, lines: part } of placeBins(map, lines, binsOf(track) ?? [])) {
        add(part, { color: scale.colourOf(bin.accumulation), weight: 7, lineCap: "butt" }, describeBin(track, bin), link);
      }
    }
  }

  return colouring.of ? html`${ramp(scale, colouring)}<span>${swatch(GREY)}Unknown</span>` : STATES.toReversed().map((state) => html`<span>${swatch(state.colour)}${state.label}</span>`);
}

/** @param {Track} track */
function describeTrack(track) {
  const means = MEASURES.filter((measure) => measure.of?.(track) !== null).map((measure) => `transect's mean ${number(measure.of?.(track), measure.digits, measure.unit)}`);
  return [track.id, `${rounded(track.length_km)} km`, count(track.layers, "layer"), ...means].join(" · ");
}

/** @param {Track} track @param {Bin} bin */
const describeBin = (track, bin) =>
  `${number(bin.accumulation, 3)} m w.e. a year, ${bin.start_year} to ${bin.end_year} · km ${number(bin.start_km, 1)} to ${number(bin.end_km, 1)} of ${track.id}`;
