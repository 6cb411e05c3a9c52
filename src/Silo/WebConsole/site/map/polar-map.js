// A polar stereographic map with its coast and graticule. Leaflet sees a flat plane, in kilometres.
import { L, proj4 } from "/vendor/leaflet.js";
import { position } from "../format.js";

/** @typedef {"north" | "south"} Pole */

const POLES = {
  north: { sign: 1, name: "EPSG:3413", definition: "+proj=stere +lat_0=90 +lat_ts=70 +lon_0=-45 +datum=WGS84 +units=km" },
  south: { sign: -1, name: "EPSG:3031", definition: "+proj=stere +lat_0=-90 +lat_ts=-71 +lon_0=0 +datum=WGS84 +units=km" },
};

/** @param {number} from @param {number} to @param {number} step */
const steps = (from, to, step) => Array.from({ length: (to - from) / step + 1 }, (_, index) => from + index * step);

export class PolarMap {
  /**
   * @param {HTMLElement} box
   * @param {Pole} pole
   * @param {number[][]} coast Rings of longitude and latitude in turn, each as a step in hundredths of a degree.
   */
  constructor(box, pole, coast) {
    this.pole = pole;
    this.sign = POLES[pole].sign;
    this.projection = proj4(POLES[pole].definition);
    this.leaflet = L.map(box, { crs: L.CRS.Simple, minZoom: -4, maxZoom: 6, zoomSnap: 0.25, renderer: L.canvas({ tolerance: 6 }), zoomAnimation: false });
    this.leaflet.setView(this.place(pole === "north" ? -42 : 0, this.sign * (pole === "north" ? 73 : 90)), -2.5);
    this.leaflet.attributionControl.setPrefix("Leaflet").addAttribution(`Coast: Natural Earth · ${POLES[pole].name}`);
    this.#drawGround(coast);
    this.#addPosition();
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

  /** Never so near that no coast is in sight. */
  fitTracks() {
    if (this.tracks.getLayers().length > 0) {
      this.leaflet.fitBounds(this.tracks.getBounds(), { padding: [40, 40], maxZoom: -0.25, animate: false });
    }
  }

  /** @param {number[][]} coast */
  #drawGround(coast) {
    const rings = coast.filter((ring) => this.holds(ring[1])).map((ring) => {
      let [longitude, latitude] = [0, 0];
      return steps(0, ring.length - 2, 2).map((at) => this.place((longitude += ring[at]) / 100, (latitude += ring[at + 1]) / 100));
    });
    L.polygon(rings.map((ring) => [ring]), { color: "#93a1ae", weight: 1, fillColor: "#fff", fillOpacity: 1, interactive: false }).addTo(this.leaflet);
    const parallels = steps(50, 85, 5).map((latitude) => steps(-180, 180, 1).map((longitude) => this.place(longitude, this.sign * latitude)));
    const meridians = steps(-180, 170, 10).map((longitude) => [50, 85].map((latitude) => this.place(longitude, this.sign * latitude)));
    L.polyline([...parallels, ...meridians], { color: "#b9c6d2", weight: 0.6, interactive: false }).addTo(this.leaflet);
  }

  #addPosition() {
    const label = L.DomUtil.create("div", "map-position");
    const control = new L.Control({ position: "bottomleft" });
    control.onAdd = () => label;
    control.addTo(this.leaflet);
    this.leaflet.on("mousemove", ({ latlng }) => {
      const [longitude, latitude] = this.projection.inverse([latlng.lng, latlng.lat]);
      label.textContent = position(latitude, longitude, 2);
    });
  }
}
