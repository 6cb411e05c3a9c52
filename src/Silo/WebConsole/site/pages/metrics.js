// Live charts of the cluster's metrics.
import { html, nothing, render } from "/vendor/lit-html.js";
import { get } from "../api.js";
import { AXIS, boxIn, chart } from "../charts.js";
import { SERIES } from "../colours.js";
import { NONE, rounded } from "../format.js";
import { keepFresh } from "../live.js";
import { heading, swatch } from "../parts.js";
import { clusterFigures } from "../progress.js";

/** @import { Progress, Series, Visit } from "../types" */
/** @import { uPlot } from "/vendor/uplot.js" */
/** @typedef {{metric: string, statistic: string, title: string, unit: string, scale?: number}} Panel */

/** @type {Panel[]} */
const PANELS = [
  { metric: "icepipe.frames", statistic: "rate", title: "Frames by outcome", unit: "a second" },
  { metric: "icepipe.stage.duration", statistic: "mean", title: "Time by stage", unit: "mean, ms", scale: 1e3 },
  { metric: "icepipe.device.time", statistic: "rate", title: "Device use", unit: "% of the time", scale: 100 },
  { metric: "icepipe.queue.depth", statistic: "value", title: "Queue depth", unit: "shards" },
  { metric: "icepipe.queue.age", statistic: "value", title: "Longest wait in the queue", unit: "s" },
  { metric: "icepipe.device.memory.usage", statistic: "value", title: "Device memory", unit: "MB", scale: 1e-6 },
  { metric: "icepipe.storage.duration", statistic: "p95", title: "Storage latency", unit: "95th percentile, ms", scale: 1e3 },
  { metric: "icepipe.reuse.lookups", statistic: "rate", title: "Results looked for, to reuse", unit: "a second" },
  { metric: "dotnet.process.cpu.time", statistic: "rate", title: "The process's CPU", unit: "cores" },
  { metric: "icepipe.queue.retries", statistic: "rate", title: "Retries", unit: "shards a minute", scale: 60 },
  { metric: "icepipe.queue.expired_leases", statistic: "rate", title: "Expired leases", unit: "a minute", scale: 60 },
  { metric: "icepipe.campaign.remaining", statistic: "value", title: "Frames still to trace", unit: "frames" },
  { metric: "icepipe.training.loss", statistic: "value", title: "Training loss", unit: "of the latest step" },
  { metric: "icepipe.model.score", statistic: "value", title: "Scores by model", unit: "against labels" },
];

/** @param {Visit} visit */
export async function show({ root, signal }) {
  /** @type {Map<Panel, {lines: string, plot: uPlot, ending: AbortController}>} */
  const charts = new Map();

  /** @param {Panel} panel @param {Series[]} series @param {uPlot.AlignedData} data */
  function plot(panel, series, data) {
    const [lines, drawn] = [series.map(labelOf).join(), charts.get(panel)];
    if (drawn?.lines === lines && series.length > 0) {
      drawn.plot.setData(data);
      return;
    }
    drawn?.ending.abort();
    charts.delete(panel);
    if (series.length > 0) {
      const ending = new AbortController();
      const box = boxIn(root, `[data-metric="${panel.metric}"] .plot`);
      charts.set(panel, { lines, ending, plot: chart(box, options(series), data, AbortSignal.any([signal, ending.signal])) });
    }
  }

  await keepFresh(signal, async () => {
    /** @type {Series[]} */
    const all = await get("/metrics", signal, { cluster: "true" });
    /** @type {Progress | null} */
    const progress = await get("/progress", signal).catch(() => null);
    const times = [...new Set(all.flatMap((series) => series.points.map(secondsOf)))].sort((a, b) => a - b);
    const seriesOf = (/** @type {Panel} */ panel) => all.filter((series) => series.name === panel.metric && series.statistic === panel.statistic);
    render(html`
      ${heading("Metrics", { note: html`The last half hour of all silos. Prometheus reads each silo's own from <a href="/metrics">/metrics</a>.` })}
      ${progress ? html`<dl class="figures">${clusterFigures(progress)}</dl>` : nothing}
      <div class="metrics">${PANELS.map((panel) => card(panel, seriesOf(panel)))}</div>`, root);
    for (const panel of PANELS) {
      plot(panel, seriesOf(panel), [times, ...seriesOf(panel).map((series) => valuesAt(times, series, panel.scale ?? 1))]);
    }
    return 5;
  });
}

/** @param {{time: string}} point */
const secondsOf = (point) => Date.parse(point.time) / 1000;

/** @param {number[]} times @param {Series} series @param {number} scale */
function valuesAt(times, series, scale) {
  const values = new Map(series.points.map((point) => [secondsOf(point), point.value * scale]));
  return times.map((time) => values.get(time) ?? null);
}

/** A label that is true or false reads as its own name, or as not that. @param {Series} series */
function labelOf({ labels }) {
  const word = (/** @type {string} */ name, /** @type {string} */ value) => ({ true: name, false: `not ${name}` })[value] ?? value;
  return Object.entries(labels).map(([name, value]) => word(name.slice(name.lastIndexOf(".") + 1), value)).join(", ") || "latest";
}

/** @param {Panel} panel @param {Series[]} series */
function card(panel, series) {
  const latest = (/** @type {Series} */ { points }) => (points.length > 0 ? rounded(points[points.length - 1].value * (panel.scale ?? 1)) : NONE);
  return html`<section class="card" data-metric=${panel.metric}>
    <div class="caption"><h2>${panel.title}</h2><span class="faint">${panel.unit}</span></div>
    <div class="plot" role="img" aria-label=${series.length > 0 ? `${panel.title} over time` : "Nothing in the last half hour"}></div>
    <div class="legend">${series.map((each, index) => html`<span>${swatch(SERIES[index % SERIES.length])}<span class="faint">${labelOf(each)}</span> ${latest(each)}</span>`)}</div>
  </section>`;
}

/** @param {Series[]} series @returns {Omit<uPlot.Options, "width" | "height">} */
const options = (series) => ({
  legend: { show: false },
  cursor: { show: false },
  padding: [14, 16, 0, 0],
  scales: { x: { range: (_, first, last) => [Math.min(first, last - 120), last] }, y: { range: (_, __, most) => [0, 1.1 * most || 1] } },
  axes: [
    { ...AXIS, size: 26, space: 80, values: (_, ticks) => ticks.map((tick) => new Date(tick * 1000).toLocaleTimeString("en-GB").replace(/:00$/, "")) },
    { ...AXIS, size: 54, values: (_, ticks) => ticks.map(rounded) },
  ],
  series: [{}, ...series.map((_, index) => ({ stroke: SERIES[index % SERIES.length], width: 1.5, dash: index < SERIES.length ? [] : [4, 3], points: { filter: lonePoints, show: false, size: 4 } }))],
});

/** A point with no neighbour makes no line, and so is marked. @param {uPlot} plot @param {number} line */
function lonePoints(plot, line) {
  const values = Array.from(plot.data[line]);
  return values.flatMap((value, at) => (value !== null && (values[at - 1] ?? values[at + 1] ?? null) === null ? [at] : []));
}
