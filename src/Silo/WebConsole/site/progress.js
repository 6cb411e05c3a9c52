// How far a campaign has come.
import { html, nothing } from "/vendor/lit-html.js";
import { duration, number } from "./format.js";

/** @param {import("./types").Campaign} campaign */
export const framesDone = ({ frames }) => frames.computed + frames.reused + frames.quarantined;

/** While the input is being listed, the bar has no end to measure against. @param {import("./types").Campaign} campaign */
export const progressBar = (campaign) => html`<progress aria-label="Frames done" class=${campaign.running ? "" : "ended"}
  max=${Math.max(1, campaign.frames.submitted)} value=${campaign.phase === "listing" ? nothing : framesDone(campaign)}></progress>`;

/** @param {import("./types").Campaign} campaign */
export function progressText(campaign) {
  if (campaign.phase === "listing") {
    return `${number(campaign.frames.submitted)} files found so far`;
  }
  const left = campaign.seconds_left === null ? "" : ` · ${duration(campaign.seconds_left)} left`;
  return `${number(framesDone(campaign))} of ${number(campaign.frames.submitted)} frames${left}`;
}
