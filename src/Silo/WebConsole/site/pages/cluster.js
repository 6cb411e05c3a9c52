// Silos and their workers.
import { html, nothing, render } from "/vendor/lit-html.js";
import { get, send } from "../api.js";
import { bytes, duration, NONE, number, words } from "../format.js";
import { keepFresh } from "../live.js";
import { action, badge, emptyState, facts, figure, heading, notice, table } from "../parts.js";
import { clusterFigures } from "../progress.js";

/** @import { Progress, Server, Silo, Visit, Worker } from "../types" */

/** @param {Visit} visit */
export async function show({ root, signal }) {
  const signOut = html`<button @click=${action(() => send("DELETE", "/session"), () => location.reload())}>Sign out</button>`;
  await keepFresh(signal, async () => {
    /** @type {Server} */
    const server = await get("/server", signal);
    /** @type {Silo[] | null} */
    const silos = server.state === "ready" ? await get("/silos", signal) : null;
    /** @type {Progress | null} */
    const progress = await get("/progress", signal).catch(() => null);
    render(html`
      ${heading("Cluster", { actions: server.needs_token ? signOut : nothing })}
      ${notice(server.waiting_for && `Work is held up, and will go on by itself: ${server.waiting_for}`)}
      ${silos ? members(silos, progress) : html`<div class="card">${emptyState(`This silo is ${server.state}`, "It sees the others only while it is in their cluster.")}</div>`}
      <section class="card">
        <div class="caption"><h2>This silo</h2></div>
        ${facts([
          ["Version", server.program_version],
          ["Store", server.store],
          ["Reads and writes under", server.roots.join(", ")],
          ["Reads under", server.read_roots.join(", ")],
          ["Licences", html`<a href="/vendor/LICENSES.txt">The console's libraries</a>, <a href="/assets/Inter-LICENSE.txt">its typeface</a>`],
        ])}
      </section>`, root);
    return 2;
  });
}

/** @param {Silo} silo */
function stateOf(silo) {
  if (silo.waiting_for) {
    return "held_up";
  }
  return silo.status === "active" && !silo.answers ? "silent" : silo.status;
}

/** @param {Silo[]} silos @param {Progress | null} progress */
function members(silos, progress) {
  const workers = silos.flatMap((silo) => silo.workers.map((worker) => ({ silo, worker })));
  return html`
    <dl class="figures">
      ${figure("Silos at work", number(silos.filter((silo) => stateOf(silo) === "active").length))}
      ${figure("Workers", number(workers.length), `${number(workers.filter(({ worker }) => worker.in_hand.length > 0).length)} busy`)}
      ${figure("Shards in hand", number(workers.flatMap(({ worker }) => worker.in_hand).length))}
      ${progress ? clusterFigures(progress) : nothing}
    </dl>
    <section class="card"><div class="caption"><h2>Silos</h2></div>${table(silos, [
      { title: "Gateway", cell: (row) => html`<span class="strong">${row.gateway}</span> ${row.is_this_one ? html`<span class="faint">(this one)</span>` : nothing}` },
      { title: "State", cell: (row) => badge(stateOf(row)) },
      { title: "CPU", kind: "number", cell: (row) => (row.cpu_percent === null ? NONE : `${number(row.cpu_percent)}%`) },
      { title: "Managed memory", kind: "number", cell: (row) => bytes(row.memory_bytes) },
      { title: "Grains", kind: "number", cell: (row) => number(row.grains) },
    ])}</section>
    <section class="card"><div class="caption"><h2>Workers</h2></div>${table(workers, [
      { title: "Silo", kind: "tight", cell: (row) => row.silo.gateway },
      { title: "Device", kind: "tight", cell: (row) => row.worker.device },
      { title: "In hand", cell: (row) => inHand(row.worker) },
      { title: "Shards taken", kind: "number", cell: (row) => number(row.worker.shards_taken) },
    ])}</section>`;
}

/** @param {Worker} worker */
const inHand = (worker) => worker.in_hand.length === 0
  ? html`<span class="faint">Idle</span>`
  : worker.in_hand.map((shard) => html`<div>${words(shard.kind)} for <code>${shard.owner}</code> <span class="faint">${duration(shard.seconds)}</span></div>`);
