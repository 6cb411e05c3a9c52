// Scores against labels, and their precision-recall curves.
import { html } from "/vendor/lit-html.js";
import { AXIS, chart } from "./charts.js";
import { SERIES } from "./colours.js";
import { count, number, rounded, words } from "./format.js";
import { figure } from "./parts.js";

export const SCORE_MEANINGS = html`<p class="faint explanation">ODS is the best F score that one threshold reaches over all frames: 1 means that every labelled pixel was found and nothing else.
  OIS lets each frame have its own threshold, AP is the area under the precision–recall curve, and MAE is a traced layer's mean distance from its label.</p>`;

/** @param {import("./types").Scores} scores */
export function scoreFigures(scores) {
  const { paired, missed, spurious } = scores.layers;
  return html`<dl class="figures plain">
    ${figure("ODS", number(scores.ods, 3), count(scores.frames, scores.simulated ? "simulated frame" : "frame"))}
    ${figure("OIS", number(scores.ois, 3))}
    ${figure("AP", number(scores.ap, 3))}
    ${figure("MAE", number(scores.mae_px, 2, "px"), `${number(paired)} layers paired, ${number(missed)} missed, ${number(spurious)} spurious`)}
    ${figure("Threshold", number(scores.threshold, 2), scores.threshold_tuned ? "tuned on these frames" : "")}
    ${Object.entries(scores.measures ?? {}).map(([name, value]) => figure(words(name), rounded(value)))}
  </dl>`;
}

/** The curves take the colours of SERIES, in order. @param {HTMLElement} box @param {import("./types").Scores[]} scored @param {AbortSignal} signal */
export function drawCurves(box, scored, signal) {
  // Where nothing is predicted, precision means nothing.
  const curves = scored.map((scores) => scores.curve.filter((point) => point.recall > 0).sort((a, b) => a.recall - b.recall || b.precision - a.precision));
  const data = /** @type {import("/vendor/uplot.js").uPlot.AlignedData} */ (
    /** @type {unknown} */ ([null, ...curves.map((curve) => [curve.map((point) => point.recall), curve.map((point) => point.precision)])])
  );
  const facets = [{ scale: "x", auto: false }, { scale: "y", auto: false }];
  chart(box, {
    mode: 2,
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false, range: [0, 1] }, y: { range: [0, 1.02] } },
    axes: [{ ...AXIS, label: "Recall", size: 30 }, { ...AXIS, label: "Precision", size: 40 }],
    series: [{}, ...curves.map((_, index) => ({ facets, stroke: SERIES[index % SERIES.length], width: 2 }))],
  }, data, signal);
}
