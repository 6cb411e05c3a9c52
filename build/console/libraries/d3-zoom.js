import "d3-transition";
export { select } from "d3-selection";
export { zoom, zoomIdentity } from "d3-zoom";
