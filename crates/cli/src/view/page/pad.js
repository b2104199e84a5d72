// One blend space: its points and their weights, over a picture of where each one leads.

/** @import {PadOutline, PadReading, Send} from "./protocol.js" */
import { byId, make, overlaps, setText } from "./dom.js";
import { fetchField } from "./protocol.js";

/** A press within this share of the pad from a point lands on it. */
const SNAP = 0.025;
/** The share of the pad that an arrow key moves. */
const NUDGE = 0.02;
const KEYS = new Map([["ArrowLeft", [-1, 0]], ["ArrowRight", [1, 0]], ["ArrowUp", [0, 1]], ["ArrowDown", [0, -1]]]);
const COLOURS = [
  [122, 184, 255], [96, 214, 170], [244, 189, 94], [255, 140, 165],
  [200, 160, 255], [255, 155, 110], [80, 210, 228], [175, 205, 100],
];
const BACKGROUND = [16, 20, 29];

export class Pad {
  #outline;
  #index;
  #canvas = make("canvas", {});
  #target = make("i", { className: "target" });
  #puck = make("i", { className: "puck" });
  #points;
  /** The parameters as they were set. */
  #values = [0, 0];
  #isPainted = false;

  /** @param {PadOutline} outline @param {number} index @param {Send} send */
  constructor(outline, index, send) {
    this.#outline = outline;
    this.#index = index;
    const { axes, points, bounds: [low, high] } = outline;
    this.#points = points.map(({ clip, at, speed, sync }, index) => {
      const notes = [...(speed === 1 ? [] : [`×${speed}`]), ...(sync ? [] : ["own time"])].join(", ");
      const label = make("span", {}, make("b", {}, clip), make("small", {}, notes), make("output", {}));
      const element = make("div", { className: "point" }, label);
      element.style.setProperty("--colour", `rgb(${COLOURS[index % COLOURS.length]})`);
      return this.#put(element, at);
    });
    const zeroes = ["upright", "level"].filter((_, axis) => low[axis] < 0 && high[axis] > 0);
    const rules = zeroes.map((way) => this.#put(make("i", { className: `axis ${way}` }), [0, 0]));
    const surface = make("div", { className: axes.length === 2 ? "surface" : "surface line", tabIndex: 0 },
      this.#canvas, ...rules, ...this.#points, this.#target, this.#puck);
    surface.role = "application";
    surface.ariaLabel = `Pad for ${axes.join(" and ")}`;
    byId("pad").replaceChildren(surface);
    new ResizeObserver(() => this.#partLabels()).observe(surface);

    /** Sets the parameters to a place, as shares of the pad. @param {number[]} shares */
    const go = (shares) => {
      const isNear = (/** @type {number[]} */ at) =>
        Math.hypot(...this.#shares(at).map((it, axis) => it - shares[axis])) < SNAP;
      set(points.find(({ at }) => isNear(at))?.at ?? shares.map((share, axis) => this.#value(share, axis)));
    };
    const set = (/** @type {number[]} */ values) => axes.forEach((axis, index) => send({ set: [axis, values[index]] }));
    surface.onpointerdown = surface.onpointermove = ({ type, pointerId, clientX, clientY }) => {
      if (type === "pointerdown") surface.setPointerCapture(pointerId);
      else if (!surface.hasPointerCapture(pointerId)) return;
      const { left, bottom, width, height } = surface.getBoundingClientRect();
      go([(clientX - left) / width, axes.length === 2 ? (bottom - clientY) / height : 0.5]);
    };
    surface.onkeydown = (event) => {
      const way = KEYS.get(event.key);
      if (!way) return;
      event.preventDefault();
      event.stopPropagation();
      const shares = this.#shares(this.#values);
      set(this.#values.map((value, axis) => (way[axis] ? this.#value(shares[axis] + way[axis] * NUDGE, axis) : value)));
    };
  }

  /** @param {number[]} values @param {PadReading} reading */
  async show(values, { at, weights }) {
    const { axes, mode } = this.#outline;
    this.#values = [values[0], values[1] ?? 0];
    this.#put(this.#target, this.#values, true);
    this.#put(this.#puck, at, true);
    this.#points.forEach((element, index) => {
      element.style.setProperty("--weight", weights[index].toFixed(3));
      element.classList.toggle("playing", weights[index] >= 0.005);
      setText(element.children[0].children[2], `${Math.round(weights[index] * 100)}%`);
    });
    const figures = axes.map((axis, index) => `${"↔↕"[index]} ${axis} ${Number(at[index].toFixed(3))}`);
    const rule = axes.length === 1 && mode === "Triangles" ? "Linear" : mode;
    setText(byId("pad-reading"), [...figures, rule].join("  ·  "));
    if (this.#isPainted) return;
    this.#isPainted = true;
    const field = await fetchField(this.#index);
    if (field) this.#paint(field);
  }

  /** A label that would cover an earlier one goes above its point. */
  #partLabels() {
    /** @type {DOMRect[]} */
    const placed = [];
    for (const point of this.#points) {
      const box = () => point.children[0].getBoundingClientRect();
      point.classList.remove("above");
      point.classList.toggle("above", placed.some((other) => overlaps(box(), other, 2)));
      placed.push(box());
    }
  }

  /** Each cell mixes the points' colours, and is brightest where one of them leads. @param {number[][][]} rows */
  #paint(rows) {
    const pixels = rows.flat().flatMap((weights) => {
      const glow = 0.07 + 0.33 * Math.max(...weights) ** 2;
      const mixed = (/** @type {number} */ channel) =>
        weights.reduce((sum, weight, point) => sum + weight * COLOURS[point % COLOURS.length][channel], 0);
      return [...BACKGROUND.map((dark, channel) => dark + (mixed(channel) - dark) * glow), 255];
    });
    Object.assign(this.#canvas, { width: rows[0].length, height: rows.length });
    this.#canvas.getContext("2d")?.putImageData(new ImageData(Uint8ClampedArray.from(pixels), rows[0].length), 0, 0);
  }

  /** How far across and up the pad a place is. @param {number[]} at */
  #shares(at) {
    const [low, high] = this.#outline.bounds;
    return at.map((value, axis) => (value - low[axis]) / (high[axis] - low[axis]));
  }

  /** The value at that share of an axis, as exact as a pixel. @param {number} share @param {number} axis */
  #value(share, axis) {
    const [low, high] = this.#outline.bounds.map((corner) => corner[axis]);
    const digits = Math.min(Math.max(2 - Math.floor(Math.log10(high - low)), 0), 20);
    return Number((low + clamped(share) * (high - low)).toFixed(digits));
  }

  /** @param {HTMLElement} element @param {number[]} at */
  #put(element, at, staysInside = false) {
    const [x, y] = this.#shares(at).map((share) => (staysInside ? clamped(share) : share));
    Object.assign(element.style, { left: `${x * 100}%`, top: `${100 - y * 100}%` });
    return element;
  }
}

/** @param {number} share */
const clamped = (share) => Math.min(Math.max(share, 0), 1);
