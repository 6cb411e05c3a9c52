// The form for a new campaign, which with a name and a cron expression makes a schedule.
import { html, nothing, render } from "/vendor/lit-html.js";
import { get, isUnreachable, messageOf, send } from "../api.js";
import { debounced, reportOutage } from "../live.js";
import { campaignLink, heading, notice } from "../parts.js";
import { faultyFields, inFieldWords, offersReplace } from "../refusals.js";

/** @import { Campaign, CampaignRequest, Model, Page, Server, Visit } from "../types" */

const EXPORTS = { netcdf: "NetCDF", geojson: "GeoJSON", parquet: "Parquet", opr: "Open Polar Radar layer files" };
const USUAL_EXPORTS = ["netcdf", "geojson"];

/** @param {Visit} visit */
export async function show({ root, params: [section], signal }) {
  /** @type {[Server, Model[]]} */
  const [server, models] = await Promise.all([get("/server", signal), get("/models", signal)]);
  const scheduled = section === "schedules";
  const roots = [...new Set([...server.read_roots, ...server.roots])];
  const state = { folders: roots, typed: "", failure: "", sending: false };

  const suggest = debounced(signal, 150, async () => {
    const parent = state.typed.replace(/[^\\/]*$/, "");
    const within = roots.some((folder) => parent.startsWith(folder));
    /** @type {Page<string> | null} */
    const page = within ? await get("/folders", signal, { path: parent }).catch(() => null) : null;
    state.folders = page?.items ?? roots;
    draw();
  });

  /** @param {Event} event */
  function typed({ target }) {
    if (target instanceof HTMLInputElement && target.list) {
      state.typed = target.value;
      suggest();
    }

    // The offer to replace holds only for the request that was refused.
    if (offersReplace(state.failure)) {
      state.failure = "";
      draw();
    }
  }

  /** @param {SubmitEvent} event */
  async function submit(event) {
    event.preventDefault();
    const form = new FormData(/** @type {HTMLFormElement} */ (event.target), event.submitter);
    Object.assign(state, { sending: true, failure: "" });
    draw();
    try {
      location.hash = scheduled ? await addSchedule(form) : await addCampaign(form);
    } catch (fault) {
      Object.assign(state, { sending: false, failure: isUnreachable(fault) ? "" : messageOf(fault) });
      reportOutage(isUnreachable(fault) ? fault : null);
      draw();
    }
  }

  function draw() {
    const trail = /** @type {[string, string][]} */ ([[scheduled ? "Schedules" : "Campaigns", `#/${section}`]]);
    render(html`
      ${heading(scheduled ? "New schedule" : "New campaign", { trail, note: `Paths are as the silos see them, under ${roots.join(", ")}.` })}
      <form class="card form" @submit=${submit} @input=${typed}>
        ${scheduled ? scheduleFields : nothing}
        ${requestFields(models, scheduled)}
        <datalist id="folders">${state.folders.map((folder) => html`<option value=${folder}></option>`)}</datalist>
        ${notice(inFieldWords(state.failure), "bad")}
        <div class="actions">
          <button class="primary" ?disabled=${state.sending}>${scheduled ? "Add schedule" : "Start campaign"}</button>
          ${offersReplace(state.failure) ? html`<button class="danger" name="replace" value="yes">Replace and start</button>` : nothing}
          <a class="button" href="#/${section}">Cancel</a>
        </div>
      </form>`, root);
    const faulty = faultyFields(state.failure);
    for (const input of root.querySelectorAll("input")) {
      input.ariaInvalid = faulty.includes(input.name) ? "true" : null;
    }
    root.querySelector("details:has([aria-invalid])")?.setAttribute("open", "");
  }

  draw();
  root.querySelector("input")?.focus();
}

const scheduleFields = html`<div class="row">
  <label>Name<input name="name" required></label>
  <label>When to look<input name="cron" required value="0 2 * * *"><small>A cron expression, in UTC.</small></label>
</div>`;

/** @param {string} label @param {string} name @param {string} hint @param {boolean} [required] */
const pathField = (label, name, hint, required = false) =>
  html`<label>${label}<input name=${name} list="folders" autocomplete="off" spellcheck="false" ?required=${required}><small>${hint}</small></label>`;

/** A schedule follows a model's name, so it is offered no others. @param {Model[]} models @param {boolean} scheduled */
function requestFields(models, scheduled) {
  const choices = models.flatMap((model) => (model.names.length > 0 || scheduled ? model.names : [model.digest.slice(0, 12)]).map((name) => ({ name, model })));
  return html`
    ${pathField("Input", "input", "One frame, or a folder of any depth.", true)}
    ${pathField("Result folder", "output", "It is made if need be. Frames that were traced before are reused.", true)}
    <label>Model<select name="model">${choices.map(({ name, model }) => html`<option value=${name} ?selected=${name === "default"}>${name}: ${model.summary}</option>`)}</select></label>
    <fieldset><legend>Exports beside the CSV tables</legend>
      ${Object.entries(EXPORTS).map(([name, label]) => html`<label class="check"><input type="checkbox" name="exports" value=${name} ?checked=${USUAL_EXPORTS.includes(name)}>${label}</label>`)}
    </fieldset>
    <details><summary>Only some of the frames</summary><div class="fields">
      <label>Box<input name="bbox" pattern="(\\s*-?[\\d.]+\\s*(,|$)){4}" placeholder="-45,70,-35,75"><small>West, south, east and north, in degrees.</small></label>
      <div class="row"><label>First day<input name="start_date" type="date"></label><label>Last day<input name="end_date" type="date"></label></div>
    </div></details>
    <details><summary>Labels, density and more</summary><div class="fields">
      ${pathField("Labels", "labels", "A folder of labels to score against.")}
      ${pathField("Density core", "core", "Without one, density is a model's, and the largest error in accumulation.")}
      ${pathField("Stake records", "stakes", "A table in SUMup's form to check the accumulation against.")}
      ${pathField("Climate model", "compare_climate", "A NetCDF file of MAR or RACMO to test against the radar.")}
      ${scheduled ? nothing : pathField("Earlier result", "compare_with", "The report then says how the new one differs from it.")}
      <div class="row">
        <label>Transect length (km)<input name="transect_km" type="number" min="0.1" step="any" placeholder="250"></label>
        <label>Threshold<input name="threshold" type="number" min="0" max="1" step="any" placeholder="the model's"></label>
      </div>
      <div class="row">
        <label>Bin length (km)<input name="bin_km" type="number" min="0" step="any" placeholder="1"></label>
        <label>Product<input name="product" placeholder="the main one; or deconv, uwb"></label>
      </div>
      ${scheduled ? nothing : html`<label class="check"><input type="checkbox" name="replace">Remove results in the folder that this campaign does not make again</label>`}
    </div></details>`;
}

/** @param {FormData} form @returns {CampaignRequest} */
function requestOf(form) {
  const text = (/** @type {string} */ name) => String(form.get(name) ?? "") || undefined;
  const figure = (/** @type {string} */ name) => (text(name) ? Number(text(name)) : undefined);
  const exports = form.getAll("exports");
  const selection = { bbox: text("bbox")?.split(",").map(Number), start_date: text("start_date"), end_date: text("end_date") };
  return {
    input: text("input") ?? "",
    output: text("output") ?? "",
    model: text("model"),
    exports: exports.length > 0 ? exports : ["none"],
    selection: Object.values(selection).some(Boolean) ? selection : undefined,
    labels: text("labels"),
    stakes: text("stakes"),
    compare_with: text("compare_with"),
    firn: { cores: text("core") ? [text("core")] : [], bin_km: figure("bin_km") },
    grid: { compare_climate: text("compare_climate") },
    transect_km: figure("transect_km"),
    product: text("product"),
    threshold: figure("threshold"),
    replace: form.has("replace"),
  };
}

/** @param {FormData} form @returns {Promise<string>} The page to go to. */
async function addCampaign(form) {
  /** @type {Campaign} */
  const { campaign } = await send("POST", "/campaigns", requestOf(form));
  return campaignLink(campaign);
}

/** @param {FormData} form */
async function addSchedule(form) {
  await send("POST", "/schedules", { name: form.get("name"), cron: form.get("cron"), request: requestOf(form) });
  return "#/schedules";
}
