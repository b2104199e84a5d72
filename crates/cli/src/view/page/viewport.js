// Which part of a drawing its panel shows: all of it, the current state, or where the user has gone.

/** @import {Box} from "./dom.js" */
/** @typedef {"choose" | "fit" | "follow" | "free"} Mode */
import { byId, onDrag, onZoom } from "./dom.js";

/** A press that moves further than this many pixels pans, and is no click. */
const CLICK_SLACK = 4;
const MARGIN = 10;
const LARGEST_FIT = 1.3;
/** A drawing that would be smaller than this starts by following its current state. */
const SMALLEST_FIT = 0.45;
const READABLE = 0.85;

/** The scale at which a drawing fills a panel. @param {Box} drawing @param {HTMLElement} panel */
export function fittingScale({ width, height }, { clientWidth, clientHeight }) {
  return Math.min((clientWidth - 2 * MARGIN) / width, (clientHeight - 2 * MARGIN) / height, LARGEST_FIT);
}

export class Viewport {
  /** The drawing's point in the middle of the panel, and pixels to each of its units. */
  #view = { x: 0, y: 0, scale: 1 };
  /** @type {Mode} */
  #mode = "choose";
  /** @type {{svg: SVGSVGElement, box: Box} | null} */
  #drawing = null;
  #dragged = 0;
  #panel;
  #onChange;

  /** @param {HTMLElement} panel @param {() => void} onChange */
  constructor(panel, onChange) {
    this.#panel = panel;
    this.#onChange = onChange;
    panel.onpointerdown = () => (this.#dragged = 0);
    onDrag(panel, (dx, dy) => {
      this.#dragged += Math.hypot(dx, dy);
      if (this.wasDragged) this.#steer(-dx, -dy, 1);
    });
    onZoom(panel, (factor, { clientX, clientY }) => {
      const { x, y, width, height } = panel.getBoundingClientRect();
      const [dx, dy] = [clientX - x - width / 2, clientY - y - height / 2];
      this.#steer(dx * (1 - factor), dy * (1 - factor), factor);
    });
    byId("fit").onclick = () => this.#setMode("fit");
    byId("follow").onclick = () => this.#setMode(this.#mode === "follow" ? "free" : "follow");
    new ResizeObserver(() => this.#setMode(this.#mode)).observe(panel);
  }

  get scale() {
    return this.#view.scale;
  }

  get wasDragged() {
    return this.#dragged > CLICK_SLACK;
  }

  /** @param {SVGSVGElement} svg @param {Box} box What it draws on. @param {boolean} keepsView */
  load(svg, box, keepsView) {
    this.#drawing = { svg, box };
    this.#setMode(keepsView && this.#mode !== "fit" ? this.#mode : "choose");
  }

  /** If it follows, moves that share of the way to the element. @param {Element} element @param {number} share */
  approach(element, share) {
    if (this.#mode !== "follow") return;
    const [from, to] = [this.#panel, element].map((it) => it.getBoundingClientRect());
    const dx = to.x + to.width / 2 - from.x - from.width / 2;
    const dy = to.y + to.height / 2 - from.y - from.height / 2;
    if (Math.hypot(dx, dy) > 1) this.#move(dx * share, dy * share, 1);
  }

  /** @param {Mode} mode */
  #setMode(mode) {
    if (!this.#drawing) return;
    const { box } = this.#drawing;
    const scale = Math.max(fittingScale(box, this.#panel), 0.01);
    if (mode === "choose" || mode === "fit") {
      this.#view = { x: box.x + box.width / 2, y: box.y + box.height / 2, scale };
    }
    this.#mode = mode !== "choose" ? mode : scale < SMALLEST_FIT ? "follow" : "fit";
    if (this.#mode === "follow") this.#view.scale = Math.max(this.#view.scale, READABLE);
    byId("follow").setAttribute("aria-pressed", `${this.#mode === "follow"}`);
    this.#move(0, 0, 1);
    this.#onChange();
  }

  /** @param {number} dx @param {number} dy @param {number} zoomOut */
  #steer(dx, dy, zoomOut) {
    const zoomed = this.#view.scale / zoomOut;
    if (zoomOut < 1 ? zoomed < 5 : zoomOut === 1 || zoomed > 0.05) this.#move(dx, dy, zoomOut);
    this.#setMode("free");
  }

  /** @param {number} dx @param {number} dy @param {number} zoomOut */
  #move(dx, dy, zoomOut) {
    const from = this.#view;
    const { x, y, scale } = { x: from.x + dx / from.scale, y: from.y + dy / from.scale, scale: from.scale / zoomOut };
    this.#view = { x, y, scale };
    const [across, down] = [this.#panel.clientWidth / scale, this.#panel.clientHeight / scale];
    this.#drawing?.svg.setAttribute("viewBox", `${x - across / 2} ${y - down / 2} ${across} ${down}`);
  }
}
