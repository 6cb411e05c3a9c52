// Moves a name to a model, or back. Runs and schedules ask for models by name.
import { html } from "/vendor/lit-html.js";
import { path, send } from "../api.js";
import { action } from "../parts.js";

/** @param {import("../types").Model} model @param {(failure: string) => void} done */
export function promotion(model, done) {
  const promote = action(async (button) => {
    const name = button.parentElement?.querySelector("input")?.value.trim() ?? "";
    const sure = name && confirm(`Let the name “${name}” mean this model? New campaigns that ask for it will use this one, and schedules that follow it will reprocess.`);
    return sure && send("POST", path`/models/names/${name}`, { model: model.digest });
  }, done);
  const undo = (/** @type {string} */ given) => action(async () => confirm(`Move “${given}” back to the model that it meant before?`) && send("DELETE", path`/models/names/${given}`), done);

  return html`<div class="actions">
    <label class="inline">Name<input value=${model.usual_name} size="14"></label>
    <button class="primary" @click=${promote}>Promote</button>
    ${model.promoted_names.map((given) => html`<button @click=${undo(given)}>Take back “${given}”</button>`)}
  </div>`;
}
