// Calls to the silo.

export class ApiError extends Error {
  /** @param {number} status 0 if nothing answered. @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @typedef {Record<string, string | number | null | undefined>} Query */

/** A template whose values stay single parts of a path. @param {TemplateStringsArray} texts @param {(string | number)[]} values */
export const path = (texts, ...values) => String.raw({ raw: texts }, ...values.map(encodeURIComponent));

/** @param {string} route @param {Query} query Those that are null or empty are left out. */
export function withQuery(route, query) {
  const given = Object.entries(query).flatMap(([name, value]) => ((value ?? "") === "" ? [] : [[name, String(value)]]));
  return given.length > 0 ? `${route}?${new URLSearchParams(given)}` : route;
}

/** @param {string} route @param {Query} [query] */
export const apiUrl = (route, query = {}) => withQuery(`/api/v1${route}`, query);

/** A downloaded report has no folder around it, so its links are made to lead here. @param {string} campaign @param {string} file Its path in the result. */
export const fileUrl = (campaign, file) =>
  apiUrl(path`/campaigns/${campaign}/files/` + file.split("/").map(encodeURIComponent).join("/"), { linked: file === "report.html" ? "true" : null });

/** @template T @param {string} route @param {AbortSignal} signal @param {Query} [query] @returns {Promise<T>} */
export const get = (route, signal, query) => call(apiUrl(route, query), { signal });

/** @template T @param {"POST" | "DELETE"} method @param {string} route @param {object} [body] @returns {Promise<T>} */
export const send = (method, route, body) => call(apiUrl(route), { method, body: body && JSON.stringify(body), headers: { "Content-Type": "application/json" } });

/** @template T @param {string} url @param {RequestInit} options @returns {Promise<T>} */
export async function call(url, options) {
  const response = await fetch(url, options).catch(() => null);
  options.signal?.throwIfAborted();
  if (!response) {
    throw new ApiError(0, "The silo does not answer.");
  }

  const body = response.headers.get("Content-Type")?.includes("json") ? await response.json() : null;
  if (!response.ok) {
    throw new ApiError(response.status, body?.detail ?? `The silo answered ${response.status}.`);
  }
  return body;
}

/** @param {unknown} fault */
export const isUnreachable = (fault) => fault instanceof ApiError && fault.status === 0;

/** Whether the campaign was run again since the page was drawn. @param {unknown} fault */
export const isOutdated = (fault) => fault instanceof ApiError && fault.status === 409;

/** @type {Promise<void> | null} */
let probing = null;

/** Resolves once the silo answers again. Whatever says that it does not answer must be taken back then. */
export function siloAnswers() {
  async function probe() {
    do {
      await new Promise((resolve) => setTimeout(resolve, 1000));
    } while (!(await fetch("/health/live", { cache: "no-store" }).then((response) => response.ok, () => false)));
    probing = null;
  }
  return (probing ??= probe());
}

/** @param {unknown} fault */
export const messageOf = (fault) => (fault instanceof Error ? fault.message : String(fault));

/** Why a result that is gone, damaged or out of the silo's reach cannot be read. Any other fault is thrown again. @param {unknown} fault */
export function unreadable(fault) {
  if (fault instanceof ApiError && [403, 404, 422].includes(fault.status)) {
    return fault.message;
  }
  throw fault;
}
