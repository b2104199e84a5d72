// An orbit camera. It works in radii of the model, so any size of model looks the same.

import { onDrag, onZoom } from "./dom.js";
import { across, add, multiply, perspective, viewFrom } from "./math.js";

const SLOPE = 0.27;
/** How many radii fit between the middle of the picture and its nearer edge. */
const ROOM = 1.32;
const HOME = { yaw: 0.62, pitch: 0.24, zoom: 1, target: [0, 0.06, 0] };

export class Camera {
  /** The way that the character looks. The orbit is from there. */
  facing = 0;
  #orbit = { ...HOME };
  #canvas;

  /** @param {HTMLCanvasElement} canvas @param {() => void} onMove */
  constructor(canvas, onMove) {
    this.#canvas = canvas;
    canvas.oncontextmenu = (event) => event.preventDefault();
    onDrag(canvas, (dx, dy, { shiftKey, buttons }) => {
      if (shiftKey || buttons > 1) this.#pan(dx, dy);
      else this.#turn(dx, dy);
      onMove();
    });
    onZoom(canvas, (factor) => {
      this.#orbit.zoom = Math.min(Math.max(this.#orbit.zoom * factor, 0.1), 10);
      onMove();
    });
  }

  reset() {
    this.#orbit = { ...HOME };
  }

  view() {
    const { target, zoom } = this.#orbit;
    const yaw = this.#orbit.yaw + this.facing;
    const aspect = this.#canvas.width / this.#canvas.height;
    const distance = (zoom * ROOM) / SLOPE / Math.min(aspect * 1.15, 1);
    const eye = add(target, this.#back(), distance);
    const lens = perspective(SLOPE, aspect, distance / 20, distance + 40);
    return { eye, yaw, matrix: multiply(lens, viewFrom(eye, this.#back())) };
  }

  #back() {
    const [yaw, pitch] = [this.#orbit.yaw + this.facing, this.#orbit.pitch];
    return [Math.sin(yaw) * Math.cos(pitch), Math.sin(pitch), Math.cos(yaw) * Math.cos(pitch)];
  }

  /** @param {number} dx @param {number} dy */
  #turn(dx, dy) {
    this.#orbit.yaw -= dx * 0.008;
    this.#orbit.pitch = Math.min(Math.max(this.#orbit.pitch + dy * 0.008, -0.6), 1.5);
  }

  /** @param {number} dx @param {number} dy */
  #pan(dx, dy) {
    const pixel = (2 * ROOM * this.#orbit.zoom) / this.#canvas.clientHeight;
    const [right, up] = across(this.#back());
    this.#orbit.target = add(add(this.#orbit.target, right, -dx * pixel), up, dy * pixel);
  }
}
