// A polar stereographic map with its coast and graticule. Leaflet sees a flat plane, in kilometres.
import { L, proj4 } from "/vendor/leaflet.js";
import { RED } from "../colours.js";
import { position } from "../format.js";

/** @typedef {"north" | "south"} Pole */

const POLES = {
  north: { sign: 1, name: "EPSG:3413", definition: "+proj=stere +lat_0=90 +lat_ts=70 +lon_0=-45 +datum=WGS84 +units=km" },
  south: { sign: -1, name: "EPSG:3031", definition: "+proj=stere +lat_0=-90 +lat_ts=-71 +lon_0=0 +datum=WGS84 +units=km" },
};

/** Leaflet's scale bar takes distances in metres. @type {L.CRS} */
const PLANE = Object.assign(Object.create(L.CRS.Simple), { distance: (/** @type {L.LatLng} */ from, /** @type {L.LatLng} */ to) => 1000 * L.CRS.Simple.distance(from, to) });

/** @param {number} from @param {number} to @param {number} step */
const steps = (from, to, step) => Array.from({ length: (to - from) / step + 1 }, (_, index) => from + index * step);

export class PolarMap {
  /** Says what lies under the pointer, beside its position. @type {(place: L.LatLng) => string} */
  describe = () => "";

  /**
   * @param {HTMLElement} box
   * @param {Pole} pole
   * @param {number[][]} coast Rings of longitude and latitude in turn, each as a step in hundredths of a degree.
   */
  constructor(box, pole, coast) {
    this.pole = pole;
    this.sign = POLES[pole].sign;
    this.projection = proj4(POLES[pole].definition);
    this.leaflet = L.map(box, { crs: PLANE, minZoom: -4, maxZoom: 7, zoomSnap: 0.25, renderer: L.canvas({ tolerance: 6 }), zoomAnimation: false });
    this.leaflet.setView(this.place(pole === "north" ? -42 : 0, this.sign * (pole === "north" ? 73 : 90)), -2.5);
    this.leaflet.attributionControl.setPrefix("Leaflet").addAttribution(`Coast: Natural Earth · ${POLES[pole].name}`);
    this.leaflet.createPane("ground").style.zIndex = "200";
    this.leaflet.createPane("grid").style.zIndex = "300";
    this.#drawGround(coast);
    this.#addPosition();
    L.control.scale({ imperial: false, position: "bottomright" }).addTo(this.leaflet);
    this.tracks = L.featureGroup().addTo(this.leaflet);
  }

  /** @param {number} longitude @param {number} latitude */
  place(longitude, latitude) {
    const [x, y] = this.projection.forward([longitude, latitude]);
    return L.latLng(y, x);
  }

  /** @param {number} latitude */
  holds(latitude) {
    return this.sign * latitude >= 0;
  }

  /** @param {L.LatLng[]} line */
  shows(line) {
    return this.leaflet.getBounds().intersects(L.latLngBounds(line));
  }

  /** Where it looks, for the page's address. */
  get view() {
    const { lng, lat } = this.leaflet.getCenter();
    return { x: lng.toFixed(2), y: lat.toFixed(2), zoom: this.leaflet.getZoom() };
  }

  /** Looks where an address says, if it says. @param {URLSearchParams} query */
  restore(query) {
    const [x, y, zoom] = ["x", "y", "zoom"].map((name) => Number.parseFloat(query.get(name) ?? ""));
    return Number.isFinite(x + y + zoom) && Boolean(this.leaflet.setView([y, x], zoom, { animate: false }));
  }

  fitTracks() {
    if (this.tracks.getLayers().length > 0) {
      this.leaflet.fitBounds(this.tracks.getBounds(), { padding: [60, 60], maxZoom: 3, animate: false });
    }
  }

  /** @param {number[][]} coast */
  #drawGround(coast) {
    const rings = coast.filter((ring) => this.holds(ring[1])).map((ring) => {
      let [longitude, latitude] = [0, 0];
      return steps(0, ring.length - 2, 2).map((at) => this.place((longitude += ring[at]) / 100, (latitude += ring[at + 1]) / 100));
    });
    this.#addLocator(rings);
    const renderer = L.canvas({ pane: "ground" });
    L.polygon(rings.map((ring) => [ring]), { color: "#93a1ae", weight: 1, fillColor: "#fff", fillOpacity: 1, renderer, interactive: false }).addTo(this.leaflet);
    const parallels = steps(50, 86, 2).map((latitude) => steps(-180, 180, 1).map((longitude) => this.place(longitude, this.sign * latitude)));
    const meridians = steps(-180, 170, 10).map((longitude) => [50, 86].map((latitude) => this.place(longitude, this.sign * latitude)));
    L.polyline([...parallels, ...meridians], { color: "#b9c6d2", weight: 0.6, renderer, interactive: false }).addTo(this.leaflet);
  }

  /** @param {string} className @param {L.ControlPosition} corner */
  #addBox(className, corner) {
    const box = L.DomUtil.create("div", className);
    Object.assign(new L.Control({ position: corner }), { onAdd: () => box }).addTo(this.leaflet);
    return box;
  }

  /** A small map of the surroundings, since the middle of an ice sheet has no coast in sight. @param {L.LatLng[][]} rings */
  #addLocator(rings) {
    const still = { zoomControl: false, attributionControl: false, dragging: false, scrollWheelZoom: false, doubleClickZoom: false, touchZoom: false, keyboard: false };
    const locator = L.map(this.#addBox("locator", "topright"), { crs: PLANE, minZoom: -6, zoomSnap: 0, preferCanvas: true, ...still });
    const frame = L.rectangle(this.leaflet.getBounds(), { color: RED, weight: 1.5, fill: false, interactive: false });
    const follow = () => {
      locator.setView(this.leaflet.getCenter(), this.sign > 0 ? -4.4 : -5.5, { animate: false });
      frame.setBounds(this.leaflet.getBounds());
    };
    follow();
    L.polygon(rings.map((ring) => [ring]), { stroke: false, fillColor: "#fff", fillOpacity: 1, interactive: false }).addTo(locator);
    frame.addTo(locator);
    this.leaflet.on("moveend", follow).on("unload", () => locator.remove());
  }

  #addPosition() {
    const label = this.#addBox("map-position", "bottomleft");
    this.leaflet.on("mousemove click", (event) => {
      const { latlng } = /** @type {L.LeafletMouseEvent} */ (event);
      const [longitude, latitude] = this.projection.inverse([latlng.lng, latlng.lat]);
      label.textContent = [position(latitude, longitude, 2), this.describe(latlng)].filter(Boolean).join(" · ");
    });
  }
}
