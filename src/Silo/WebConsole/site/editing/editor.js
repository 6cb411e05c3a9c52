// Turns clicks, or the keyboard's cursor, into corrections.
import { get, isOutdated, messageOf, send } from "../api.js";
import { reportOutage } from "../live.js";
import { nearest } from "../viewer/probe.js";
import { History } from "./history.js";
import { correctionName } from "./tools.js";

/** @import { Edit, PlacedPoint, Reading } from "../types" */
/** @import { Tool } from "./tools.js" */

const PICK_REACH_PIXELS = 16, SNAP_REACH_PIXELS = 6;

// A request's body holds about 4,500.
const MOST_POINTS = 4000;

export class Editor {
  /** Null while the pointer only reads. @type {Tool | null} */
  tool = null;
  /** What each click so far has added. @type {PlacedPoint[][]} */
  draft = [];
  /** The year to offer while one is asked for. @type {string | null} */
  askedYear = null;
  snaps = true;
  /** The outcome of the last step. */
  message = { text: "", failed: false };
  #working = 0;
  #queue = Promise.resolve();
  #prepared = false;
  #viewer;

  /** @param {string} campaign @param {import("../viewer/viewer.js").Viewer} viewer */
  constructor(campaign, viewer) {
    this.history = new History(campaign);
    this.#viewer = viewer;
  }

  get busy() {
    return this.#working > 0;
  }

  /** The draft's points. Those of a merge may share a trace, and the others go along the track. */
  get points() {
    const points = this.draft.flat();
    return this.tool?.action === "join" ? points : points.toSorted((a, b) => a.x - b.x).filter((point, index, all) => point.x !== all[index - 1]?.x);
  }

  /** Choosing the tool in hand puts it down. @param {Tool | null} tool */
  choose(tool) {
    if (this.#viewer.transect.correction_refusal) {
      return;
    }
    this.tool = tool === this.tool ? null : tool;
    this.#clear();
    this.message = { text: "", failed: false };
    this.#viewer.redraw();
    if (!this.#prepared) {
      this.#prepared = true;
      this.#run(() => send("POST", `${this.#viewer.route}/prepare`));
    }
  }

  /** Drops the draft, or else the tool. */
  cancel() {
    this.tool = this.draft.length > 0 ? this.tool : null;
    this.#clear();
    this.#viewer.redraw();
  }

  dropLastPoint() {
    this.draft.pop();
    this.askedYear = null;
    this.#viewer.redraw();
  }

  /** @param {number} x @param {number} y */
  place(x, y) {
    const { tool } = this;
    return tool && Number.isFinite(x) && this.#run(async () => {
      const added = await (tool.takes === "pick" ? this.#pickAt(x, y, tool) : this.#echoTo(x, y, tool));
      if (tool === this.tool) {
        this.draft = tool.points === 1 ? [added] : [...this.draft, added];
        if (this.draft.length === tool.points && tool.action !== "year") {
          await this.#submitDraft();
        }
      }
    });
  }

  /** Ends a drawn line, or gives the year that was asked for. @param {number} [year] */
  finish(year) {
    return this.#run(async () => this.draft.length > 0 && (this.tool?.takes === "echo" || year !== undefined) && this.#submitDraft(year));
  }

  /** @param {Edit} edit */
  submit(edit) {
    return this.#run(() => this.#keep(edit));
  }

  undo() {
    return this.#change(() => this.history.last, () => this.history.undo(), "Undone");
  }

  redo() {
    return this.#change(() => this.history.next, () => this.history.redo(), "Redone");
  }

  /** @param {import("../types").PlacedCorrection} correction */
  remove(correction) {
    const step = { transect: this.#viewer.transect.summary.id, id: correction.id, name: correctionName(correction), removes: false };
    return this.#change(() => step, () => this.history.remove(step), "Removed");
  }

  /** @param {() => import("./history.js").Step | undefined} subject @param {() => Promise<void>} act @param {string} outcome */
  #change(subject, act, outcome) {
    return this.#run(async () => {
      const step = subject();
      if (step) {
        await act();
        await this.#viewer.refresh();
        this.message.text = `${outcome}: ${step.removes ? "the removal of " : ""}${step.name}${step.transect === this.#viewer.transect.summary.id ? "" : `, in ${step.transect}`}.`;
      }
    });
  }

  /** Steps are taken in the order given, however quickly they come. @param {() => Promise<unknown>} step @returns {Promise<boolean>} Whether it succeeded. */
  async #run(step) {
    this.#working++;
    this.#viewer.redraw();
    await (this.#queue = this.#queue.then(async () => {
      this.message = { text: "", failed: false };
      await step().catch((fault) => {
        this.message = { text: messageOf(fault), failed: true };
        return isOutdated(fault) && reportOutage(fault);
      });
    }));
    this.#working--;
    this.#viewer.redraw();
    return !this.message.failed;
  }

  #clear() {
    [this.draft, this.askedYear] = [[], null];
  }

  /** @param {number} [year] */
  async #submitDraft(year) {
    const [action, points] = [this.tool?.action ?? "", this.points.map(({ point }) => point)];
    if (this.tool?.takes === "echo" && (points.length < 2 || points.length > MOST_POINTS)) {
      throw new Error(points.length < 2 ? "A line needs a second point." : "The line is too long for one correction. Take back some points with Backspace, and draw the rest afterwards.");
    }
    await this.#keep({ action, points, year }).finally(() => this.tool?.takes === "echo" || this.#clear());
    this.#clear();
  }

  /** @param {Edit} edit */
  async #keep(edit) {
    await this.history.add(this.#viewer.transect.summary.id, edit);
    await this.#viewer.refresh();
    const { miss, overruled } = this.#viewer.transect.corrections.find(({ id }) => id === this.history.last?.id) ?? {};
    this.message = { text: `Kept: ${correctionName(edit)}.${miss ? ` It hit nothing: ${miss}.` : overruled ? ` Without it, ${overruled}.` : ""}`, failed: Boolean(miss) };
  }

  /** @param {number} x @param {number} y @param {Tool} tool @returns {Promise<PlacedPoint[]>} */
  async #pickAt(x, y, tool) {
    /** @type {Reading} */
    const reading = await this.#ask("picks", { at: x });
    const pick = nearest(reading.picks.filter(({ layer }) => layer > 0 && !this.#viewer.hidden.has(layer)), y);
    if (!pick || Math.abs(pick.y - y) > this.#viewer.heightOf(PICK_REACH_PIXELS)) {
      throw new Error("No layer is traced there. Choose nearer to one, or draw it first.");
    }
    this.askedYear = tool.action === "year" ? `${pick.values.year ?? ""}` : null;
    return [{ point: { frame: reading.frame, trace: reading.trace, bin: pick.values.bin }, x: reading.x, y: pick.y }];
  }

  /** A line grows from its nearer end. @param {number} x @param {number} y @param {Tool} tool @returns {Promise<PlacedPoint[]>} */
  async #echoTo(x, y, tool) {
    const line = tool.takes === "echo" ? this.points : [];
    const end = line.length > 0 && x < line[0].x ? line[0] : line.at(-1);
    if (end && x > line[0].x && x < line[line.length - 1].x) {
      throw new Error("The line passes there already. Go on from either end, or take back a point with Backspace.");
    }
    const reach = tool.takes === "echo" && this.snaps ? this.#viewer.heightOf(SNAP_REACH_PIXELS) : 0;
    return this.#ask("echo", { x, y, x2: end?.x, y2: end?.y, reach, bend: `${reach > 0 && tool.action === "line"}` });
  }

  /** @template T @param {string} what @param {import("../api.js").Query} query @returns {Promise<T>} */
  #ask(what, query) {
    return get(`${this.#viewer.route}/${what}`, this.#viewer.signal, { ...query, version: this.#viewer.transect.version });
  }
}
