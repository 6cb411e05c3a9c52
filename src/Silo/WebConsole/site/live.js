// Keeps a page up to date, and says so when it cannot.
import { ApiError, isOutdated, isUnreachable, messageOf, siloAnswers, withQuery } from "./api.js";

const outage = /** @type {HTMLElement} */ (document.getElementById("outage"));

/** Draws the page anew from its address. */
export const reopen = () => dispatchEvent(new Event("hashchange"));

/** Shows why a page that is already drawn is out of date; null takes that back. @param {unknown} fault */
export function reportOutage(fault) {
  if (isOutdated(fault) || (fault instanceof ApiError && fault.status === 401)) {
    reopen();
  } else if (!(fault instanceof DOMException && fault.name === "AbortError")) {
    outage.textContent = fault ? `${messageOf(fault)} What you see may be out of date.` : "";
    if (isUnreachable(fault)) {
      siloAnswers().then(() => reportOutage(null));
    }
  }
}

/**
 * Draws now, and again and again while the page is open and in sight. Only the first failure is thrown.
 * @param {AbortSignal} signal
 * @param {() => Promise<number>} draw Gives the seconds until the next time.
 * @returns {Promise<() => void>} Draws again as soon as can be.
 */
export async function keepFresh(signal, draw) {
  let seconds = await draw();
  let wanted = false;
  let wake = () => {};

  async function repeat() {
    while (!signal.aborted) {
      await new Promise((resolve) => {
        wake = () => resolve(null);
        setTimeout(wake, wanted ? 0 : seconds * 1000);
      });
      wanted = false;
      if (!signal.aborted && !document.hidden) {
        try {
          seconds = await draw();
          reportOutage(null);
        } catch (fault) {
          seconds = 3;
          reportOutage(fault);
        }
      }
    }
  }

  function refresh() {
    wanted = true;
    wake();
  }

  document.addEventListener("visibilitychange", refresh, { signal });
  repeat();
  return refresh;
}

/** Puts a page's state in its address, to be shared, without adding to the history. @param {import("./api.js").Query} query */
export const remember = (query) => history.replaceState(null, "", withQuery(location.hash.split("?")[0] || "#/", query));

/** Waits until calls have paused, and never acts once the page is left. @param {AbortSignal} signal @param {number} milliseconds @param {() => void} act */
export function debounced(signal, milliseconds, act) {
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(() => signal.aborted || act(), milliseconds);
  };
}
