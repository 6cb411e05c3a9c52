// Sends corrections and removals, and takes back this person's own. Other people's steps are never undone from here.
import { ApiError, path, send } from "../api.js";
import { correctionName } from "./tools.js";

/** @typedef {{transect: string, id: string, name: string, removes: boolean}} Step A correction that was added or removed. */

/** By campaign. They outlive a page, since a review goes from one transect to the next. @type {Map<string, {done: Step[], undone: Step[]}>} */
const steps = new Map();

export class History {
  #route;
  #steps;

  /** @param {string} campaign */
  constructor(campaign) {
    this.#route = path`/campaigns/${campaign}`;
    this.#steps = steps.get(campaign) ?? { done: [], undone: [] };
    steps.set(campaign, this.#steps);
  }

  /** What undo would take back. */
  get last() {
    return this.#steps.done.at(-1);
  }

  /** What redo would do again. */
  get next() {
    return this.#steps.undone.at(-1);
  }

  /** @param {string} transect @param {import("../types").Edit} edit */
  async add(transect, edit) {
    /** @type {{id: string}} */
    const { id } = await send("POST", this.#route + path`/transects/${transect}/corrections`, edit);
    this.#record({ transect, id, name: correctionName(edit), removes: false });
  }

  /** @param {Step} added */
  async remove(added) {
    await this.#setInForce(added.id, false);
    this.#record({ ...added, removes: true });
  }

  async undo() {
    const step = this.last;
    if (step) {
      await this.#setInForce(step.id, step.removes);
      this.#steps.undone.push(...this.#steps.done.splice(-1));
    }
  }

  async redo() {
    const step = this.next;
    if (step) {
      await this.#setInForce(step.id, !step.removes);
      this.#steps.done.push(...this.#steps.undone.splice(-1));
    }
  }

  /** @param {Step} step */
  #record(step) {
    this.#steps.done.push(step);
    this.#steps.undone = [];
  }

  /** One that someone else has taken back already counts as removed. @param {string} id @param {boolean} inForce */
  #setInForce(id, inForce) {
    const route = this.#route + path`/corrections/${id}`;
    return inForce ? send("POST", `${route}/restore`) : send("DELETE", route).catch((fault) => (fault instanceof ApiError && fault.status === 404 ? null : Promise.reject(fault)));
  }
}
