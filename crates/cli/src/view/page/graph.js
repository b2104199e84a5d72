// One layer's graph at a time, with its live states and fades lit.

/** @import {Frame, Outline, Send} from "./protocol.js" */
import { boxOf, byId, make, overlaps, setText, shape, stateColour } from "./dom.js";
import { fetchGraph } from "./protocol.js";
import { Tags } from "./tags.js";
import { Viewport, fittingScale } from "./viewport.js";

/** A layer whose full drawing would be smaller than this starts as a map. */
const SMALLEST_IN_FULL = 0.68;
/** Below these scales, the full drawing leaves out its small print, and then its conditions. */
const [FAR, VERY_FAR] = [0.55, 0.4];

/** @typedef {{folded: Set<string>, wantsMap: boolean | null}} Choices */

export class Graph {
  /** The layer that is shown. */
  layer = 0;
  /** @type {Outline["layers"]} */
  #layers = [];
  /** @type {HTMLElement[]} */
  #tabs = [];
  #panel = byId("graph");
  #viewport;
  /** @type {Tags | null} */
  #tags = null;
  /** By the layer's name, so that they outlast a reload. @type {Map<string, Choices>} */
  #choices = new Map();
  /** What has to be drawn again, if anything. @type {{keepsView: boolean} | null} */
  #due = null;
  #isDrawing = false;
  /** The layer that the panel has now, which is another while one is due. @type {Outline["layers"][0] | null} */
  #drawn = null;
  /** The panel's width and height when it was drawn for. */
  #room = [1, 1];
  #onChange;

  /** @param {Send} send @param {() => void} onChange */
  constructor(send, onChange) {
    this.#onChange = onChange;
    this.#viewport = new Viewport(this.#panel, onChange);
    this.#panel.onclick = ({ target }) => {
      if (!this.#viewport.wasDragged) this.#press(/** @type {Element} */ (target), send);
    };
    this.#panel.onkeydown = ({ key, target }) => {
      if (key === "Enter") this.#press(/** @type {Element} */ (target), send);
    };
    byId("as-map").onclick = () => this.#choose((it) => (it.wantsMap = !this.#tags));
    byId("fold").onclick = () => this.#choose(({ folded }) => {
      if (folded.size > 0) folded.clear();
      else this.#idleGroups().forEach((name) => folded.add(name));
    });
  }

  /** @param {Outline} outline */
  load({ layers }) {
    const kept = layers.findIndex(({ name }) => name === this.#layers[this.layer]?.name);
    this.#layers = layers;
    this.#tabs = layers.map(({ name }, index) =>
      make("button", { onclick: () => this.#select(index, false) }, name, make("span", {})),
    );
    byId("layers").replaceChildren(...this.#tabs);
    this.#select(Math.max(kept, 0), kept >= 0);
  }

  /** @param {Frame} frame */
  show({ layers, paused }) {
    const isReshaped = this.#roomNow().some((side, axis) => Math.abs(Math.log(side / this.#room[axis])) > 0.2);
    if (isReshaped) this.#due ??= { keepsView: false };
    if (this.#due && !this.#isDrawing) {
      // A large layer takes a while, and frames do not wait for it.
      this.#isDrawing = true;
      this.#draw(this.#due.keepsView).then(this.#onChange, console.error).finally(() => (this.#isDrawing = false));
    }
    layers.forEach(({ state }, index) =>
      setText(this.#tabs[index].children[0], this.#layers[index].states[state]),
    );
    if (this.#drawn !== this.#layers[this.layer]) return;
    const { state: current, weights, taken, exits } = layers[this.layer];
    for (const element of this.#all(".state, .folded")) {
      /** @type {number[]} */
      const states = JSON.parse(element.dataset.states ?? `[${element.dataset.state}]`);
      const weight = weights.reduce((sum, [state, part]) => sum + (states.includes(state) ? part : 0), 0);
      const isCurrent = states.includes(current);
      element.style.setProperty("--colour", stateColour(this.layer, isCurrent ? current : (states[0] ?? 0)));
      element.style.setProperty("--weight", weight.toFixed(2));
      element.classList.toggle("heavy", weight > 0.5);
      element.classList.toggle("current", isCurrent);
      if (isCurrent) this.#viewport.approach(element, paused ? 1 : 0.2);
    }
    const outgoing = new Set(exits.map((exit) => exit.transition));
    for (const element of this.#all(".transition")) {
      const transition = Number(element.dataset.transition);
      element.classList.toggle("outgoing", outgoing.has(transition));
      element.classList.toggle("taken", taken.includes(transition));
    }
    for (const arrow of this.#all(".arrow")) {
      for (const name of ["outgoing", "taken"]) arrow.classList.toggle(name, !!arrow.querySelector(`.${name}`));
    }
    const { scale } = this.#viewport;
    this.#tags?.place(scale);
    this.#panel.className = this.#tags || scale >= FAR ? "" : scale >= VERY_FAR ? "far" : "far very-far";
  }

  /** @param {string} selector @returns {SVGGElement[]} */
  #all(selector) {
    return [.../** @type {NodeListOf<SVGGElement>} */ (this.#panel.querySelectorAll(selector))];
  }

  #roomNow() {
    return [this.#panel.clientWidth, this.#panel.clientHeight].map((side) => Math.max(side, 1));
  }

  /** @param {Element} group */
  #nameOf(group) {
    return this.#layers[this.layer].groups[Number(group.getAttribute("data-group"))];
  }

  /** The groups that the current state is not in. */
  #idleGroups() {
    const [current] = this.#all(".current > .box").map(boxOf);
    const isIdle = (/** @type {Element} */ group) => !current || !overlaps(boxOf(group.children[0]), current, 0);
    return this.#all(".group").filter(isIdle).map((group) => this.#nameOf(group));
  }

  /** @param {Element} target @param {Send} send */
  #press(target, send) {
    if (this.#drawn !== this.#layers[this.layer]) return;
    const { name, states } = this.#drawn;
    const state = target.closest(".state")?.getAttribute("data-state");
    if (state) send({ play: [name, states[Number(state)]] });
    const group = target.closest(".handle")?.parentElement;
    if (!group) return;
    this.#choose((choices) => {
      // Folding must not swap one kind of drawing for the other.
      choices.wantsMap = !!this.#tags;
      if (!choices.folded.delete(this.#nameOf(group))) choices.folded.add(this.#nameOf(group));
    });
  }

  /** @returns {Choices} */
  #chosen() {
    const { name, groups } = this.#layers[this.layer];
    const choices = this.#choices.get(name) ?? { folded: new Set(), wantsMap: null };
    choices.folded = new Set([...choices.folded].filter((group) => groups.includes(group)));
    this.#choices.set(name, choices);
    return choices;
  }

  /** @param {(choices: Choices) => void} change */
  #choose(change) {
    change(this.#chosen());
    this.#select(this.layer, false);
  }

  /** @param {number} layer @param {boolean} keepsView */
  #select(layer, keepsView) {
    this.layer = layer;
    this.#tabs.forEach((tab, index) => tab.setAttribute("aria-pressed", `${index === layer}`));
    setText(byId("layer-notes"), this.#layers[layer].notes);
    this.#due = { keepsView };
    this.#onChange();
  }

  /** @param {boolean} keepsView */
  async #draw(keepsView) {
    const [due, { folded, wantsMap }] = [this.#due, this.#chosen()];
    this.#room = this.#roomNow();
    const { layer } = this;
    const ask = (/** @type {boolean} */ asMap) => fetchGraph(layer, [...folded], asMap ? this.#room : null);
    let svg = await ask(wantsMap === true);
    const fits = () => fittingScale(svg.viewBox.baseVal, this.#panel) >= SMALLEST_IN_FULL;
    if (wantsMap === null && !fits()) svg = await ask(true);
    if (due !== this.#due) return;
    [this.#due, this.#drawn] = [null, this.#layers[this.layer]];

    const [wasMap, isMap] = [!!this.#tags, svg.classList.contains("map")];
    this.#panel.replaceChildren(svg);
    this.#all("[data-group]").forEach((group) => addHandle(group, this.#nameOf(group)));
    const box = isMap ? DOMRect.fromRect(svg.viewBox.baseVal) : svg.getBBox();
    this.#tags = isMap ? new Tags(svg, this.#onChange) : null;
    this.#viewport.load(svg, box, keepsView && wasMap === isMap);
    byId("as-map").setAttribute("aria-pressed", `${isMap}`);
    byId("fold").hidden = this.#layers[this.layer].groups.length === 0;
    setText(byId("fold"), folded.size > 0 ? "Unfold" : "Fold");
  }
}

/** A button over a group's name, or over all of a folded one. @param {SVGGElement} group @param {string} name */
function addHandle(group, name) {
  const isFolded = group.matches(".folded");
  const text = /** @type {SVGTextElement} */ (group.querySelector("text")).getBBox();
  const frame = boxOf(/** @type {Element} */ (group.querySelector(".box")));
  const { x, y } = frame;
  const box = isFolded ? frame : { x, y, width: text.x + text.width + 18 - x, height: text.y + text.height + 3 - y };
  const [left, middle] = [text.x - (isFolded ? 6 : 0), text.y + text.height / 2];
  const d = isFolded ? `M${left} ${middle - 4}l4 4l-4 4` : `M${left} ${middle - 2}l4 4l4 -4`;
  const label = `${isFolded ? "Unfold" : "Fold"} ${name}`;
  const button = { class: "handle", role: "button", tabindex: 0, "aria-label": label, rx: 8 };
  group.append(shape("path", { class: "sign", d }), shape("rect", { ...button, ...box }));
}
