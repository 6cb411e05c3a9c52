// Pieces that several pages use. lit-html inserts every value as text, so a name can hold anything.
import { html, nothing } from "/vendor/lit-html.js";
import { isUnreachable, messageOf, path } from "./api.js";
import { number, words } from "./format.js";
import { reportOutage } from "./live.js";

/** @param {string} campaign */
export const campaignLink = (campaign) => path`#/campaigns/${campaign}`;

/** @param {string} campaign @param {string} transect */
export const transectLink = (campaign, transect) => path`#/campaigns/${campaign}/transects/${transect}`;

/** @param {string} campaign */
export const learningLink = (campaign) => path`#/campaigns/${campaign}/learning`;

/** @param {string} digest */
export const modelLink = (digest) => path`#/models/${digest}`;

/**
 * It names the browser's tab too.
 * @param {string} title
 * @param {{trail?: [text: string, link: string][], tags?: unknown, note?: unknown, actions?: unknown}} [more]
 */
export function heading(title, { trail = [], tags, note, actions } = {}) {
  document.title = `${title} · IcePipeline`;
  return html`<div class="heading">
    <div>
      ${trail.length > 0 ? html`<nav class="trail" aria-label="Breadcrumb">${trail.map(([text, link]) => html`<a href=${link}>${text}</a>`)}</nav>` : nothing}
      <div class="title"><h1>${title}</h1>${tags}</div>
      ${note ? html`<p class="faint">${note}</p>` : nothing}
    </div>
    <div class="actions">${actions}</div>
  </div>`;
}

/** @type {Record<string, string>} */
const MOODS = { finished: "good", active: "good", checked: "good", rejected: "bad", waiting: "", cancelled: "", interrupted: "bad", failed: "bad", refused: "bad", dead: "bad", silent: "bad", held_up: "warn" };

/** Any state not listed is one of work under way. @param {string} state */
export const badge = (state) => html`<span class="badge ${MOODS[state] ?? "busy"}">${words(state)}</span>`;

/** @param {boolean} simulated */
export const simulatedTag = (simulated) => (simulated ? html`<span class="badge warn">Simulated data</span>` : nothing);

/** @param {string} task */
export const taskTag = (task) => html`<span class="badge">Task: ${task}</span>`;

/** @param {string} title @param {unknown} text @param {unknown} [action] */
export const emptyState = (title, text, action = nothing) => html`<div class="empty"><h2>${title}</h2><p>${text}</p>${action}</div>`;

/** @param {unknown} text @param {"warn" | "bad"} [mood] */
export const notice = (text, mood = "warn") => (text ? html`<p class="notice ${mood}" role=${mood === "bad" ? "alert" : "note"}>${text}</p>` : nothing);

/** @param {string} label @param {unknown} value @param {unknown} [note] */
export const figure = (label, value, note = "") => html`<div><dt>${label}</dt><dd>${value}<small>${note}</small></dd></div>`;

/** Those with no value are left out. @param {[label: string, value: unknown][]} pairs */
export const facts = (pairs) => html`<dl class="facts">${pairs.map(([label, value]) => (value ? html`<dt>${label}</dt><dd>${value}</dd>` : nothing))}</dl>`;

/** @param {string} colour */
export const swatch = (colour) => html`<svg class="swatch" viewBox="0 0 16 6" aria-hidden="true"><rect width="16" height="6" rx="2" fill=${colour}></rect></svg>`;

/** @template T @typedef {{title: string, cell: (row: T) => unknown, kind?: "number" | "tight"}} Column */

/** @template T @param {T[]} rows @param {(Column<T> | false)[]} columns */
export function table(rows, columns) {
  const shown = columns.filter((column) => column !== false);
  return html`<div class="scroll"><table>
    <thead><tr>${shown.map((column) => html`<th scope="col" class=${column.kind ?? ""}>${column.title}</th>`)}</tr></thead>
    <tbody>${rows.map((row) => html`<tr>${shown.map((column) => html`<td class=${column.kind ?? ""}>${column.cell(row)}</td>`)}</tr>`)}</tbody>
  </table></div>`;
}

/** @param {import("./types").Page<unknown>} page @param {number} size @param {(offset: number) => void} go */
export function pager({ total, offset, items }, size, go) {
  return total <= size && offset === 0 ? nothing : html`<div class="pager">
    <span class="faint">${number(offset + 1)} to ${number(offset + items.length)} of ${number(total)}</span>
    <button ?disabled=${offset === 0} @click=${() => go(Math.max(0, offset - size))}>Previous</button>
    <button ?disabled=${offset + size >= total} @click=${() => go(offset + size)}>Next</button>
  </div>`;
}

/**
 * A listener for a button that asks something of the silo. The button is disabled meanwhile, and a double click counts once.
 * @param {(button: HTMLButtonElement) => Promise<unknown>} act
 * @param {(failure: string) => void} done Given "" if all went well. Not called if the silo does not answer, which the banner says.
 */
export const action = (act, done) => async (/** @type {Event} */ event) => {
  if (event instanceof MouseEvent && event.detail > 1) {
    return;
  }
  const button = /** @type {HTMLButtonElement} */ (event.currentTarget);
  button.disabled = true;
  await act(button).then(() => done(""), (fault) => (isUnreachable(fault) ? reportOutage(fault) : done(messageOf(fault))));
  button.disabled = false;
};
