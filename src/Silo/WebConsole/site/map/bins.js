// Finds the part of a track that each bin covers.
import { L } from "/vendor/leaflet.js";

/** @import { Bin } from "../types" */
/** @typedef {{from: L.LatLng, to: L.LatLng, start: number, length: number}} Leg A straight part of a line, and where it starts along the track. */

/** @param {L.LatLng} from @param {L.LatLng} to */
const distance = (from, to) => Math.hypot(to.lng - from.lng, to.lat - from.lat);

/** @param {Leg} leg @param {number} along From the start of the track. */
function placeOn({ from, to, start, length }, along) {
  const share = Math.min(Math.max((along - start) / length, 0), 1);
  return L.latLng(from.lat + share * (to.lat - from.lat), from.lng + share * (to.lng - from.lng));
}

/** A gap between two lines adds to the distance, as it does in the tables, but has no leg. @param {L.LatLng[][]} lines */
function legsOf(lines) {
  /** @type {Leg[]} */
  const legs = [];
  let [last, start] = [lines[0][0], 0];
  for (const line of lines) {
    for (const [index, to] of line.entries()) {
      const length = distance(last, to);
      legs.push(...(index > 0 && length > 0 ? [{ from: last, to, start, length }] : []));
      [last, start] = [to, start + length];
    }
  }
  return legs;
}

/** How far along the track its nearest point to a place is. @param {Leg[]} legs @param {L.LatLng} place */
function alongTrack(legs, place) {
  const feet = legs.map((leg) => {
    const { from, to, start, length } = leg;
    const along = start + ((place.lng - from.lng) * (to.lng - from.lng) + (place.lat - from.lat) * (to.lat - from.lat)) / length;
    return { along, away: distance(place, placeOn(leg, along)) };
  });
  return feet.reduce((nearest, foot) => (foot.away < nearest.away ? foot : nearest)).along;
}

/**
 * @param {import("./polar-map.js").PolarMap} map
 * @param {L.LatLng[][]} lines A transect's, on the map.
 * @param {Bin[]} bins
 * @returns {{bin: Bin, lines: L.LatLng[][]}[]}
 */
export function placeBins(map, lines, bins) {
  const legs = legsOf(lines);
  return legs.length === 0 ? [] : bins.map((bin) => {
    const offset = alongTrack(legs, map.place(bin.longitude, bin.latitude)) - bin.distance_km;
    const [start, end] = [bin.start_km + offset, bin.end_km + offset];
    return { bin, lines: legs.filter((leg) => leg.start < end && leg.start + leg.length > start).map((leg) => [placeOn(leg, start), placeOn(leg, end)]) };
  });
}
