// The editing tools, and the list of a transect's corrections.
import { html, live, nothing } from "/vendor/lit-html.js";
import { count, moment, number } from "../format.js";
import { table } from "../parts.js";
import { correctionName, TOOLS } from "./tools.js";

/** @import { Editor } from "./editor.js" */
/** @import { PlacedCorrection } from "../types" */
/** @import { Viewer } from "../viewer/viewer.js" */

/** @param {Viewer} viewer @param {Editor} editor */
export function toolBar(viewer, editor) {
  const { correction_refusal: refusal, summary } = viewer.transect;
  if (refusal) {
    return summary.ice ? nothing : html`<span class="faint">${refusal}</span>`;
  }

  const { history, message, tool } = editor;
  return html`
    <span class="tools" role="group" aria-label="Correct">${TOOLS.map((each) => html`<button aria-pressed=${each === tool} aria-keyshortcuts=${each.key} title="Key: ${each.key}" @click=${() => {
      editor.choose(each);
      viewer.focus();
    }}>${each.label}</button>`)}</span>
    <span class="group push">
      <button title="Key: u" ?disabled=${!history.last} @click=${() => editor.undo()}>Undo</button><button title="Key: r" ?disabled=${!history.next} @click=${() => editor.redo()}>Redo</button>
    </span>
    <div class="prompt">
      ${editor.askedYear === null ? nothing : yearForm(viewer, editor)}
      ${tool?.takes === "echo" ? lineControls(editor) : nothing}
      <span role="status" aria-label="Editing" class=${message.failed && !editor.busy ? "alarm" : "faint"}>
        ${editor.busy ? "Working…" : message.text || (editor.askedYear !== null ? "" : tool?.hint ?? "To correct the layers, choose a tool and then a place in the echogram.")}
      </span>
    </div>`;
}

/** @param {Viewer} viewer @param {Editor} editor */
function yearForm(viewer, editor) {
  /** @param {SubmitEvent} event */
  function submitted(event) {
    event.preventDefault();
    editor.finish(Number(new FormData(/** @type {HTMLFormElement} */ (event.target)).get("year")));
    viewer.focus();
  }

  return html`<form class="group" @submit=${submitted}>
    <label class="inline">The summer of<input name="year" type="number" min="1000" max="2200" required .value=${editor.askedYear}></label><button class="primary">Set year</button>
  </form>`;
}

/** @param {Editor} editor */
const lineControls = (editor) => html`
  <button class="primary" title="Key: f" ?disabled=${editor.points.length < 2} @click=${() => editor.finish()}>Finish line</button>
  <label class="check"><input type="checkbox" .checked=${live(editor.snaps)} @change=${() => (editor.snaps = !editor.snaps)}>Snap to the echo</label>`;

/** @param {Viewer} viewer @param {Editor} editor */
export function correctionList(viewer, editor) {
  const { corrections, across, correction_refusal: refusal } = viewer.transect;

  /** @param {PlacedCorrection} row */
  function place({ x, where }) {
    const reach = Math.max(x[x.length - 1] - x[0], (across.to - across.from) / 50);
    const text = [...new Set([x[0], x[x.length - 1]].map((each) => number(each, across.unit ? 1 : 0)))].join(" to ");
    return x.length === 0 ? where : html`<button class="link" title=${where} @click=${() => {
      viewer.jumpTo(x[0] - reach / 2, x[x.length - 1] + reach / 2);
      viewer.focus(true);
    }}>${across.unit || "trace"} ${text}</button>`;
  }

  return corrections.length === 0 ? nothing : html`<section class="card">
    <div class="caption"><h2>${count(corrections.length, "correction")}</h2></div>
    ${table(corrections, [
      { title: "Correction", cell: (row) => html`<span class="strong">${correctionName(row)}</span>` },
      { title: "Place", cell: place },
      { title: "Effect", cell: (row) => (row.miss ? html`<span class="alarm">It hit nothing: ${row.miss}.</span>` : row.overruled ? `Without it, ${row.overruled}.` : "Applied.") },
      { title: "From", cell: (row) => html`${row.source}<small>${moment(row.time)}</small>` },
      !refusal && { title: "Action", kind: "number", cell: (row) => html`<button class="danger" @click=${() => editor.remove(row)}>Remove</button>` },
    ])}
  </section>`;
}
