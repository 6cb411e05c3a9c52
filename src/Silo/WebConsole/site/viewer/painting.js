// What is painted on the viewer's canvas. uPlot gives only the axes and the crosshair.
import { AXIS } from "../charts.js";
import { ORANGE } from "../colours.js";
import { paintYears } from "./labels.js";

/** @import { Viewer } from "./viewer.js" */
/** @import { uPlot } from "/vendor/uplot.js" */

const NO_DATA = "#dde6ee", NO_ECHOGRAM = "#1b2733";

/** @param {Viewer} viewer @returns {Omit<uPlot.Options, "width" | "height">} */
export function plotOptions(viewer) {
  const [{ view, transect }, axis] = [viewer, { ...AXIS, grid: { show: false } }];
  return {
    legend: { show: false },
    padding: [10, 14, 0, 0],

    // uPlot would take every click for the end of a drag, and swallow it.
    cursor: { drag: { x: false, y: false, click: () => {} }, points: { show: false }, bind: { mousedown: () => null, dblclick: () => null } },
    scales: { x: { time: false, range: () => [view.from, view.to] }, y: { dir: -1, range: () => [view.top, view.bottom] } },
    axes: [{ ...axis, label: transect.across.title, size: 28, space: 80 }, { ...axis, label: transect.down.title, size: 42, labelSize: 24 }],
    series: [{}, {}],
    hooks: { draw: [(plot) => paint(plot, viewer)] },
  };
}

/** @param {uPlot} plot @param {Viewer} viewer */
function paint(plot, viewer) {
  const [{ ctx, bbox }, { view }] = [plot, viewer];
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.fillStyle = viewer.tiles ? NO_DATA : NO_ECHOGRAM;
  ctx.fill();
  viewer.tiles?.paint(plot, view);
  viewer.lines.paint(plot, view, ({ layer, bridged }) => (viewer.hidden.has(layer) ? null : { colour: bridged ? "#fff" : viewer.colourOf(layer), dash: bridged ? [2, 3] : [] }));
  viewer.overlay?.paint(plot, view, (line) => ({ colour: ORANGE, dash: line.bridged ? [2, 3] : [7, 4] }));
  viewer.paintOver(plot);
  paintYears(plot, viewer);
  paintPick(plot, viewer);
  ctx.restore();
}

/** @param {uPlot} plot @param {Viewer} viewer */
function paintPick(plot, viewer) {
  const [{ ctx }, { pick }, { reading }] = [plot, viewer, viewer.probe];
  if (pick && reading) {
    ctx.setLineDash([]);
    ctx.beginPath();
    ctx.arc(plot.valToPos(reading.x, "x", true), plot.valToPos(pick.y, "y", true), 5 * devicePixelRatio, 0, 2 * Math.PI);
    Object.assign(ctx, { fillStyle: viewer.colourOf(pick.layer), strokeStyle: "#fff", lineWidth: 2 * devicePixelRatio });
    ctx.fill();
    ctx.stroke();
  }
}
