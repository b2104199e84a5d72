// One layer's graph at a time, with its live states and fades lit.

/** @import {Frame, Outline, Send} from "./protocol.js" */
/** @typedef {"choose" | "fit" | "follow" | "free"} Mode What decides the part that is shown. */
import { byId, make, onDrag, onZoom, setText, stateColour } from "./dom.js";

/** A press that moves further than this many pixels pans, and is no click. */
const CLICK_SLACK = 4;
const MARGIN = 12;
const LARGEST_FIT = 1.25;
/** A graph that would be smaller than this starts by following its current state. */
const SMALLEST_FIT = 0.4;
const READABLE = 0.8;

export class Graph {
  /** The layer that is shown. */
  layer = 0;
  /** @type {Outline["layers"]} */
  #layers = [];
  /** @type {HTMLElement[]} */
  #tabs = [];
  #panel = byId("graph");
  /** @type {SVGSVGElement | null} */
  #svg = null;
  /** The drawing's point in the middle of the panel, and pixels to each of its units. */
  #view = { x: 0, y: 0, scale: 1 };
  /** @type {Mode} */
  #mode = "choose";
  #dragged = 0;
  #onChange;

  /** @param {Send} send @param {() => void} onChange */
  constructor(send, onChange) {
    this.#onChange = onChange;
    this.#panel.onpointerdown = () => (this.#dragged = 0);
    this.#panel.onclick = ({ target }) => {
      const state = /** @type {Element} */ (target).closest(".state")?.getAttribute("data-state");
      if (!state || this.#dragged > CLICK_SLACK) return;
      const { name, states } = this.#layers[this.layer];
      send({ play: [name, states[Number(state)]] });
    };
    onDrag(this.#panel, (dx, dy) => {
      this.#dragged += Math.hypot(dx, dy);
      if (this.#dragged > CLICK_SLACK) this.#steer(-dx, -dy, 1);
    });
    onZoom(this.#panel, (factor, { clientX, clientY }) => {
      const { x, y, width, height } = this.#panel.getBoundingClientRect();
      const [dx, dy] = [clientX - x - width / 2, clientY - y - height / 2];
      this.#steer(dx * (1 - factor), dy * (1 - factor), factor);
    });
    byId("fit").onclick = () => this.#setMode("fit");
    byId("follow").onclick = () => this.#setMode(this.#mode === "follow" ? "free" : "follow");
    new ResizeObserver(() => this.#place()).observe(this.#panel);
  }

  /** @param {Outline} outline */
  load({ layers }) {
    const kept = layers.findIndex(({ name }) => name === this.#layers[this.layer]?.name);
    this.#layers = layers;
    this.#tabs = layers.map(({ name }, index) =>
      make("button", { onclick: () => this.#select(index) }, name, make("span", {})),
    );
    byId("layers").replaceChildren(...this.#tabs);
    this.#select(Math.max(kept, 0), kept >= 0 && this.#mode !== "fit");
  }

  /** @param {Frame} frame */
  show({ layers, paused }) {
    layers.forEach(({ state }, index) =>
      setText(this.#tabs[index].children[0], this.#layers[index].states[state]),
    );
    const { state: current, weights, fading, exits } = layers[this.layer];
    const weightOf = new Map(weights);
    for (const element of this.#all(".state")) {
      const state = Number(element.dataset.state);
      const weight = weightOf.get(state) ?? 0;
      element.style.setProperty("--weight", weight.toFixed(2));
      element.classList.toggle("heavy", weight > 0.5);
      element.classList.toggle("current", state === current);
      if (state === current && this.#mode === "follow") this.#approach(element, paused ? 1 : 0.2);
    }
    const outgoing = new Set(exits.map((exit) => exit.transition));
    for (const element of this.#all(".transition")) {
      const transition = Number(element.dataset.transition);
      element.classList.toggle("outgoing", outgoing.has(transition));
      element.classList.toggle("fading", transition === fading);
    }
  }

  /** @param {string} selector @returns {NodeListOf<SVGGElement>} */
  #all(selector) {
    return this.#panel.querySelectorAll(selector);
  }

  /** @param {number} layer */
  #select(layer, keepsView = false) {
    this.layer = layer;
    this.#tabs.forEach((tab, index) => tab.setAttribute("aria-pressed", `${index === layer}`));
    const drawing = new DOMParser().parseFromString(this.#layers[layer].svg, "image/svg+xml");
    this.#svg = drawing.querySelector("svg");
    this.#panel.replaceChildren(this.#svg ?? "");
    for (const element of this.#all(".state")) {
      element.style.setProperty("--colour", stateColour(layer, Number(element.dataset.state)));
    }
    this.#setMode(keepsView ? this.#mode : "choose");
  }

  /** @param {Mode} mode */
  #setMode(mode) {
    this.#mode = mode;
    if (mode === "follow") this.#view.scale = Math.max(this.#view.scale, READABLE);
    byId("follow").setAttribute("aria-pressed", `${mode === "follow"}`);
    this.#place();
    this.#onChange();
  }

  /** Moves that share of the way to having an element in the middle. @param {Element} element @param {number} share */
  #approach(element, share) {
    const [from, to] = [this.#panel, element].map((it) => it.getBoundingClientRect());
    const dx = to.x + to.width / 2 - from.x - from.width / 2;
    const dy = to.y + to.height / 2 - from.y - from.height / 2;
    if (Math.hypot(dx, dy) > 1) this.#move(dx * share, dy * share, 1);
  }

  /** @param {number} dx @param {number} dy @param {number} zoomOut */
  #steer(dx, dy, zoomOut) {
    if (this.#mode !== "free") this.#setMode("free");
    const zoomed = this.#view.scale / zoomOut;
    if (zoomOut < 1 ? zoomed < 4 : zoomOut === 1 || zoomed > 0.05) this.#move(dx, dy, zoomOut);
  }

  /** @param {number} dx @param {number} dy @param {number} zoomOut */
  #move(dx, dy, zoomOut) {
    const { x, y, scale } = this.#view;
    this.#view = { x: x + dx / scale, y: y + dy / scale, scale: scale / zoomOut };
    this.#place();
  }

  #place() {
    const { clientWidth: width, clientHeight: height } = this.#panel;
    if (!this.#svg || width <= 2 * MARGIN || height <= 2 * MARGIN) return;
    if (this.#mode === "choose" || this.#mode === "fit") {
      const box = this.#svg.getBBox();
      const fits = [(width - 2 * MARGIN) / box.width, (height - 2 * MARGIN) / box.height];
      const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
      this.#view = { x, y, scale: Math.min(...fits, LARGEST_FIT) };
    }
    if (this.#mode === "choose") this.#setMode(this.#view.scale < SMALLEST_FIT ? "follow" : "fit");
    const { x, y, scale } = this.#view;
    const [across, down] = [width / scale, height / scale];
    this.#svg.setAttribute("viewBox", `${x - across / 2} ${y - down / 2} ${across} ${down}`);
  }
}
