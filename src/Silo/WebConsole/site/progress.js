// How far a campaign has come.
import { html, nothing } from "/vendor/lit-html.js";
import { duration, moment, number, rounded } from "./format.js";
import { badge, figure } from "./parts.js";

/** @param {import("./types").Campaign} campaign */
export const framesDone = ({ frames }) => frames.computed + frames.reused + frames.quarantined;

/** @param {import("./types").Campaign} campaign */
export const stateBadge = (campaign) => badge(campaign.running && campaign.waiting_for ? "held_up" : campaign.phase);

/** @param {import("./types").Progress} progress */
export const clusterFigures = (progress) => html`
  ${figure("Frames to trace", number(progress.frames_left), `${number(progress.campaigns)} running${progress.held_up > 0 ? `, ${number(progress.held_up)} held up` : ""}`)}
  ${figure("Frames a second", rounded(progress.frames_per_second), "computed by all silos")}
  ${figure("Time left", duration(progress.seconds_left), progress.expected_end ? `until ${moment(progress.expected_end)}` : "")}`;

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
