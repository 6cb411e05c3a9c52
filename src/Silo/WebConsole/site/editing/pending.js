// Says that a result's files lack some corrections, and offers to write them again.
import { html } from "/vendor/lit-html.js";
import { path, send } from "../api.js";
import { action } from "../parts.js";

/** @param {import("../types").Campaign} campaign @param {string} subject A sentence on what is lacking. @param {(failure: string) => void} done */
export function pendingNotice(campaign, subject, done) {
  const update = action(() => send("POST", path`/campaigns/${campaign.campaign}/${campaign.received ? "remake" : "retry"}`, {}), done);
  return html`<div class="notice actions" role="note">
    <span>${subject} ${campaign.running ? "The campaign is running." : "Updating the files traces nothing again."}</span>
    <button class="primary push" ?disabled=${campaign.running} @click=${update}>Update the files</button>
  </div>`;
}
