// Sends corrections, and takes back this person's own. Other people's are never undone from here.
import { ApiError, path, send } from "../api.js";

/** @import { Edit } from "../types" */
/** @typedef {{transect: string, edit: Edit, id: string}} Step */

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

  /** What redo would make again. */
  get next() {
    return this.#steps.undone.at(-1);
  }

  /** @param {string} transect @param {Edit} edit */
  async add(transect, edit) {
    await this.#send(transect, edit);
    this.#steps.undone = [];
  }

  async undo() {
    const step = this.last;
    if (step) {
      await this.remove(step.id);
      this.#steps.undone.push(step);
    }
  }

  async redo() {
    const step = this.next;
    if (step) {
      await this.#send(step.transect, step.edit);
      this.#steps.undone.pop();
    }
  }

  /** One that someone else has taken back already counts as removed. @param {string} id */
  async remove(id) {
    await send("DELETE", this.#route + path`/corrections/${id}`).catch((fault) => (fault instanceof ApiError && fault.status === 404 ? null : Promise.reject(fault)));
    this.#steps.done = this.#steps.done.filter((step) => step.id !== id);
  }

  /** @param {string} transect @param {Edit} edit */
  async #send(transect, edit) {
    /** @type {{id: string}} */
    const { id } = await send("POST", this.#route + path`/transects/${transect}/corrections`, edit);
    this.#steps.done.push({ transect, edit, id });
  }
}
