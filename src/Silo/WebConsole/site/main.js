// Chooses the page by the address after its #.
import { html, render } from "/vendor/lit-html.js";
import { ApiError, isOutdated, isUnreachable, messageOf, siloAnswers } from "./api.js";
import { reportOutage } from "./live.js";
import { showSignIn } from "./pages/sign-in.js";
import { emptyState } from "./parts.js";

/** @type {[RegExp, () => Promise<{show: (visit: import("./types").Visit) => Promise<void>}>][]} */
const PAGES = [
  [/^\/(?:campaigns)?$/, () => import("./pages/campaigns.js")],
  [/^\/(campaigns|schedules)\/new$/, () => import("./pages/request.js")],
  [/^\/campaigns\/([^/]+)$/, () => import("./pages/campaign.js")],
  [/^\/campaigns\/([^/]+)\/transects\/([^/]+)$/, () => import("./pages/transect.js")],
  [/^\/campaigns\/([^/]+)\/learning$/, () => import("./pages/learning.js")],
  [/^\/map$/, () => import("./pages/map.js")],
  [/^\/models$/, () => import("./pages/models.js")],
  [/^\/models\/([0-9a-f]+)$/, () => import("./pages/model.js")],
  [/^\/schedules$/, () => import("./pages/schedules.js")],
  [/^\/cluster$/, () => import("./pages/cluster.js")],
  [/^\/metrics$/, () => import("./pages/metrics.js")],
];

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
let visiting = new AbortController();

async function open() {
  visiting.abort();
  const { signal } = (visiting = new AbortController());
  const [route, query] = (location.hash.slice(1) || "/campaigns").split("?");
  const root = document.createElement("div");
  main.replaceChildren(root);
  main.focus({ preventScroll: true });
  scrollTo(0, 0);
  reportOutage(null);
  markSection(route);
  render(html`<p class="loading" role="status">Loading…</p>`, root);
  try {
    const [pattern, load] = PAGES.find(([pattern]) => pattern.test(route)) ?? [];
    if (!pattern || !load) {
      throw new ApiError(404, "The console has no such page.");
    }
    const params = (route.match(pattern) ?? []).slice(1).map(decodeURIComponent);
    const page = await load().catch(() => Promise.reject(new ApiError(0, "The silo does not answer.")));
    await page.show({ root, params, query: new URLSearchParams(query), signal });
  } catch (fault) {
    if (!signal.aborted && isOutdated(fault)) {
      open();
    } else if (!signal.aborted) {
      visiting.abort();
      showFailure(root, fault);
    }
  }
}

/** @param {string} route */
function markSection(route) {
  for (const link of document.querySelectorAll("header nav a")) {
    link.ariaCurrent = `#${route}`.startsWith(link.getAttribute("href") ?? "") ? "page" : null;
  }
  document.querySelector("header nav [aria-current]")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

/** @param {HTMLElement} root @param {unknown} fault */
function showFailure(root, fault) {
  const status = fault instanceof ApiError ? fault.status : null;
  if (status === 401) {
    showSignIn(root, open);
    return;
  }
  const title = status === 404 ? "Not found" : "This page cannot be shown";
  const actions = html`<div class="actions"><button class="primary" @click=${() => location.reload()}>Try again</button><a class="button" href="#/campaigns">All campaigns</a></div>`;
  document.title = `${title} · IcePipeline`;
  render(html`<div class="card" role="alert">${emptyState(title, messageOf(fault), actions)}</div>`, root);
  if (isUnreachable(fault)) {
    // A browser does not fetch a script again that it once failed to, unless the page is reloaded.
    siloAnswers().then(() => root.isConnected && location.reload());
  }
}

addEventListener("hashchange", open);
open();
