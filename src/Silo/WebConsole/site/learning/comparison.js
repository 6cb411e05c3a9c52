// A fine-tuned model beside its parent, on the corrections that it was not trained on.
import { html, nothing } from "/vendor/lit-html.js";
import { count, NONE, number, signed } from "../format.js";
import { table } from "../parts.js";

/** @import { HeldOutScores, ScoreDifference } from "../types" */

// With fewer, resampling the frames gives intervals that are too narrow.
const FEW_FRAMES = 10;

const MEASURES = /** @type {const} */ ([
  { key: "ods", label: "ODS", digits: 3 },
  { key: "strict_ods", label: "ODS within 2 px", digits: 3 },
  { key: "ap", label: "AP", digits: 3 },
  { key: "mae_px", label: "MAE in px (less is better)", digits: 2 },
]);

/** @param {HeldOutScores} scores */
export function heldOutComparison(scores) {
  const { before, after, difference } = scores;
  const frames = count(after.frames, after.simulated ? "simulated frame" : "frame");
  return html`
    <div class="answer">
      <p><span class="strong">${verdict(scores)}</span> It learnt from ${count(scores.training_frames, "corrected frame")}, and both models were scored on ${frames} held out from those.</p>
      ${cautions(scores).length === 0 ? nothing : html`<ul class="trust">${cautions(scores).map((text) => html`<li class="caution">${text}</li>`)}</ul>`}
    </div>
    ${table([...MEASURES], [
      { title: "Score", cell: (row) => row.label },
      { title: "Before", kind: "number", cell: (row) => number(before[row.key], row.digits) },
      { title: "Fine-tuned", kind: "number", cell: (row) => number(after[row.key], row.digits) },
      after.frames > 1 && { title: "Change (95% interval)", kind: "number", cell: (row) => change(difference?.[row.key], row.digits) },
    ])}`;
}

/** @param {HeldOutScores} scores */
function verdict({ after, difference }) {
  const { low, high } = difference?.ods.interval ?? { low: 0, high: 0 };
  if (after.frames < 2 || (low <= 0 && high >= 0)) {
    return "There is no clear difference in ODS.";
  }
  return `The fine-tuned model has a ${low > 0 ? "better" : "worse"} ODS.`;
}

/** @param {HeldOutScores} scores */
const cautions = ({ after, parent_learnt_frames: learnt }) => [
  after.frames < FEW_FRAMES && "So few frames cannot tell two similar models apart. Correct or check a few dozen.",
  learnt && `The earlier model was trained on ${number(learnt)} of these frames, so its scores flatter it.`,
].filter(Boolean);

/** @param {ScoreDifference | null | undefined} difference @param {number} digits */
const change = (difference, digits) =>
  (difference ? html`${signed(difference.value, digits)}<small>${signed(difference.interval.low, digits)} to ${signed(difference.interval.high, digits)}</small>` : NONE);
