// Each layer's weights and the events over time. Dragging goes back to any recorded tick.

/** @import {Frame, Outline, Sample, Send} from "./protocol.js" */
import { byId, eventColour, fitCanvas, onDrag, stateColour } from "./dom.js";
import { flags } from "./events.js";

const SECONDS_SHOWN = 10;
/** The most rows that the names of events take. */
const ROWS = 3;
/** Sizes, in CSS pixels. */
const [GUTTER, RIGHT, RULER, LANE, GAP, EVENT_ROW] = [88, 14, 20, 20, 3, 13];
const [INK, MUTED, LINE, TRACK] = ["#0a0e16", "#8e9ab0", "#283143", "#10141d"];

export class Timeline {
  #canvas = /** @type {HTMLCanvasElement} */ (byId("timeline"));
  #pen = /** @type {CanvasRenderingContext2D} */ (this.#canvas.getContext("2d"));
  /** @type {Outline["layers"]} */
  #layers = [];
  /** @type {string[]} */
  #events = [];
  /** @type {Sample[]} */
  #samples = [];
  #time = 0;
  /** The time at the left edge, and pixels to a second. */
  #left = 0;
  #scale = 1;

  /** @param {Send} send */
  constructor(send) {
    const seek = (/** @type {PointerEvent} */ { clientX }) => {
      const x = clientX - this.#canvas.getBoundingClientRect().x - GUTTER;
      send({ seek: this.#left + x / this.#scale });
    };
    this.#canvas.onpointerdown = seek;
    onDrag(this.#canvas, (_dx, _dy, event) => seek(event));
  }

  /** @param {Outline} outline */
  load({ layers, events }) {
    this.#events = events;
    this.#layers = layers;
    this.#samples = [];
    this.#canvas.style.height = `${this.#top(layers.length) + this.#eventsHeight() + 8}px`;
  }

  lastSerial() {
    return this.#samples.at(-1)?.serial ?? 0;
  }

  /** The time of the tick before the one that is shown. */
  previousTime() {
    return this.#samples.findLast(({ time }) => time < this.#time)?.time ?? this.#time;
  }

  /** @param {Frame} frame */
  show({ samples, recorded: [first, last], time }) {
    // New samples replace any future that was left by going back.
    const replacedFrom = samples[0]?.time ?? Infinity;
    const kept = this.#samples.filter(
      ({ time }) => time >= first && time <= last && time < replacedFrom,
    );
    this.#samples = kept.concat(samples);
    this.#time = time;
    // The window moves only as far as it must to keep the present in view.
    const left = Math.min(Math.max(this.#left, time - SECONDS_SHOWN), time);
    this.#left = Math.max(first, Math.min(left, last - SECONDS_SHOWN));
    this.#draw();
  }

  #x = (/** @type {number} */ time) => GUTTER + (time - this.#left) * this.#scale;
  #top = (/** @type {number} */ lane) => RULER + lane * (LANE + GAP);

  #eventsHeight = () => Math.max(Math.min(this.#events.length, ROWS) * EVENT_ROW + 7, LANE);

  #draw() {
    const [pen, ratio] = [this.#pen, fitCanvas(this.#canvas)];
    const { clientWidth: width, clientHeight: height } = this.#canvas;
    const span = Math.max(width - GUTTER - RIGHT, 1);
    this.#scale = span / SECONDS_SHOWN;
    pen.setTransform(ratio, 0, 0, ratio, 0, 0);
    pen.clearRect(0, 0, width, height);
    pen.font = "500 11px Inter, system-ui, sans-serif";
    pen.textBaseline = "middle";
    [...this.#layers.map(({ name }) => name), "Events"].forEach((name, lane) => {
      this.#label(name, 12, this.#top(lane), GUTTER - 18, MUTED);
      pen.fillStyle = TRACK;
      pen.fillRect(GUTTER, this.#top(lane), span, lane < this.#layers.length ? LANE : this.#eventsHeight());
    });

    pen.save();
    pen.beginPath();
    pen.rect(GUTTER, 0, span, height);
    pen.clip();
    this.#drawRuler();
    const shown = this.#samples.filter(({ time }) => time > this.#left - 0.1);
    this.#layers.forEach((_, layer) => this.#drawLayer(shown, layer));
    this.#drawEvents(shown.filter(({ time }) => time >= this.#left), GUTTER + span);
    const now = this.#x(this.#time);
    pen.fillStyle = "#141923a0";
    pen.fillRect(now, RULER, this.#x(shown.at(-1)?.time ?? this.#time) - now, height);
    pen.restore();

    pen.fillStyle = "#ffffff";
    pen.fillRect(now - 1, 10, 2, height - 10 - 2 * GAP);
    pen.beginPath();
    pen.arc(now, 10, 4, 0, 2 * Math.PI);
    pen.fill();
  }

  #drawRuler() {
    for (let second = Math.floor(this.#left); second <= this.#left + SECONDS_SHOWN; second++) {
      this.#pen.fillStyle = LINE;
      this.#pen.fillRect(this.#x(second), 6, 1, RULER - 6);
      this.#pen.fillStyle = MUTED;
      this.#pen.fillText(`${second} s`, this.#x(second) + 5, 12);
    }
  }

  /** Stacks the states' weights, and names each stretch. @param {Sample[]} samples @param {number} layer */
  #drawLayer(samples, layer) {
    const pen = this.#pen;
    const states = new Set(samples.flatMap(({ weights }) => weights[layer].map(([state]) => state)));
    const bottom = this.#top(layer) + LANE;
    // Each band reaches down to the bottom, and the later ones cover it.
    for (const state of [...states].sort((a, b) => b - a)) {
      pen.beginPath();
      pen.moveTo(this.#x(samples[0].time), bottom);
      for (const { time, weights } of samples) {
        const stack = weights[layer].reduce((sum, [s, weight]) => sum + (s <= state ? weight : 0), 0);
        pen.lineTo(this.#x(time), bottom - stack * LANE);
      }
      pen.lineTo(this.#x(samples[samples.length - 1].time), bottom);
      pen.fillStyle = stateColour(layer, state);
      pen.fill();
    }
    const leaders = samples.map(({ weights }) => weights[layer].find(([, w]) => w > 0.75)?.[0]);
    let start = 0;
    leaders.forEach((state, index) => {
      if (index + 1 < leaders.length && leaders[index + 1] === state) return;
      const from = Math.max(this.#x(samples[start].time), GUTTER) + 6;
      const room = this.#x(samples[index].time) - from;
      if (state !== undefined) this.#label(this.#layers[layer].states[state], from, bottom - LANE, room, INK);
      start = index + 1;
    });
  }

  /**
   * A tick as tall as each event is strong, and a pole up to its name.
   * @param {Sample[]} samples @param {number} right
   */
  #drawEvents(samples, right) {
    const pen = this.#pen;
    const bottom = this.#top(this.#layers.length) + this.#eventsHeight();
    const rows = Math.min(this.#events.length, ROWS);
    const placed = flags(samples, this.#x, (name) => pen.measureText(name).width, right, rows);
    for (const { name, x, strength, row, left } of placed) {
      pen.fillStyle = eventColour(this.#events.indexOf(name));
      pen.fillRect(x - 1, bottom, 2, -2 - 4 * strength);
      if (row === null) continue;
      const top = 6 + (rows - row) * EVENT_ROW;
      pen.fillText(name, left, bottom - top + EVENT_ROW / 2);
      pen.globalAlpha = 0.5;
      pen.fillRect(x - 0.5, bottom, 1, 2 - top);
      pen.globalAlpha = 1;
    }
  }

  /**
   * Writes as much of the text as there is room for.
   * @param {string} text @param {number} x @param {number} top @param {number} room @param {string} colour
   */
  #label(text, x, top, room, colour) {
    const { width } = this.#pen.measureText(text);
    const letters = [...text];
    const fitting = Math.floor((letters.length * room) / width) - 1;
    if (width > room && fitting < 3) return;
    const shown = width > room ? `${letters.slice(0, fitting).join("")}…` : text;
    this.#pen.fillStyle = colour;
    this.#pen.fillText(shown, x, top + LANE / 2 + 0.5);
  }
}
