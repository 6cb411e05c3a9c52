// Numbers, times and names as people read them.

export const NONE = "–";

/** @param {number | null | undefined} value @param {number} [digits] @param {string} [unit] */
export function number(value, digits = 0, unit = "") {
  const text = value?.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return text === undefined ? NONE : `${text} ${unit}`.trim();
}

/** For values of any size. @param {number | null | undefined} value */
export const rounded = (value) => value?.toLocaleString("en", Math.abs(value) < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 }) ?? NONE;

/** @param {number} amount @param {string} noun */
export const count = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;

/** @param {number | null} seconds */
export function duration(seconds) {
  if (seconds === null) {
    return NONE;
  }
  const minutes = Math.round(seconds / 60);
  if (seconds < 90) {
    return `${Math.round(seconds)} s`;
  }
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** In the reader's own time zone. @param {string | null} time */
export const moment = (time) => (time ? new Date(time).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" }) : NONE);

/** @param {number | null} amount */
export function bytes(amount) {
  return amount !== null && amount >= 1e9 ? number(amount / 1e9, 1, "GB") : number(amount && amount / 1e6, 0, "MB");
}

/** @param {number} latitude @param {number} longitude @param {number} digits */
export const position = (latitude, longitude, digits) =>
  `${Math.abs(latitude).toFixed(digits)}° ${latitude < 0 ? "S" : "N"}, ${Math.abs(longitude).toFixed(digits)}° ${longitude < 0 ? "W" : "E"}`;

/** @param {string} location */
export const lastPart = (location) => location.split(/[\\/]/).findLast((part) => part !== "") ?? location;

/**
 * A campaign's name: its schedule's, or else as much of the end of its folder's path as tells it from the others.
 * @param {{output: string, request?: import("./types").CampaignRequest, started?: string}} campaign
 * @param {{output: string}[]} [among]
 */
export function campaignName({ output, request, started }, among = []) {
  if (request?.schedule && started) {
    return `${request.schedule}, ${moment(started)}`;
  }
  const ending = (/** @type {string} */ location, /** @type {number} */ parts) => location.split(/[\\/]/).slice(-parts).join("/");
  let parts = /^[0-9a-f]{12}$/.test(lastPart(output)) ? 2 : 1;
  while (parts < output.length && among.some((other) => other.output !== output && ending(other.output, parts) === ending(output, parts))) {
    parts++;
  }
  return ending(output, parts);
}

/** @param {number} value @param {number} digits */
export const signed = (value, digits) => `${value < 0 ? "−" : "+"}${number(Math.abs(value), digits)}`;

/** A key such as not_found as "Not found". @param {string} key */
export const words = (key) => key.charAt(0).toUpperCase() + key.slice(1).replaceAll("_", " ");

/** A model given by its digest has that for a name. @param {{name: string, digest: string}} model */
export const modelName = (model) => (model.name === model.digest ? model.digest.slice(0, 12) : model.name);
