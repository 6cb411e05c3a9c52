export * as L from "leaflet";
export { default as proj4 } from "proj4";
