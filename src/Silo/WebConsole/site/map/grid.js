// One map of grid.nc, as a picture with a pixel for each cell.
import { L } from "/vendor/leaflet.js";

/**
 * @param {import("./polar-map.js").PolarMap} map
 * @param {import("../types").GridCells} grid It must have a cell.
 * @param {import("../colours.js").Scale} scale
 * @returns {(place: L.LatLng) => number | undefined} Gives the value at a place.
 */
export function drawGrid(map, { cell_km: size, cells }, scale) {
  const indexOf = (/** @type {number} */ km) => Math.floor(km / size);
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => [Math.min, Math.max].map((pick) => indexOf(cells.reduce((far, cell) => pick(far, cell[axis]), cells[0][axis]))));
  const canvas = Object.assign(document.createElement("canvas"), { width: right - left + 1, height: top - bottom + 1 });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  for (const [x, y, value] of cells) {
    context.fillStyle = scale.colourOf(value);
    context.fillRect(indexOf(x) - left, top - indexOf(y), 1, 1);
  }

  // Leaflet stretches any element that it is given as an SVG overlay.
  const picture = /** @type {SVGElement} */ (/** @type {unknown} */ (canvas));
  L.svgOverlay(picture, [[size * bottom, size * left], [size * (top + 1), size * (right + 1)]], { className: "grid-cells", pane: "grid" }).addTo(map.tracks);

  const values = new Map(cells.map(([x, y, value]) => [`${indexOf(x)} ${indexOf(y)}`, value]));
  return (place) => values.get(`${indexOf(place.lng)} ${indexOf(place.lat)}`);
}
