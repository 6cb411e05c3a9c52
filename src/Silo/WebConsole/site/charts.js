// Line charts that follow the size of their box.
import { uPlot } from "/vendor/uplot.js";

/** @type {uPlot.Axis} */
export const AXIS = { stroke: "#556473", font: "12px Inter, sans-serif", labelFont: "13px Inter, sans-serif", grid: { stroke: "#e9eff4", width: 1 }, ticks: { stroke: "#d9e1e8", width: 1, size: 5 } };

/**
 * @param {HTMLElement} box Its height is the style sheet's.
 * @param {Omit<uPlot.Options, "width" | "height">} options
 * @param {uPlot.AlignedData} data
 * @param {AbortSignal} signal Ends the chart.
 */
export function chart(box, options, data, signal) {
  const size = () => ({ width: box.clientWidth, height: box.clientHeight });
  const plot = new uPlot({ ...options, ...size() }, data, box);
  const watcher = new ResizeObserver(() => plot.setSize(size()));
  watcher.observe(box);
  signal.addEventListener("abort", () => {
    watcher.disconnect();
    plot.destroy();
  });
  return plot;
}

/** @param {ParentNode} root @param {string} selector Of an element that the caller has drawn. */
export const boxIn = (root, selector) => /** @type {HTMLElement} */ (root.querySelector(selector));
