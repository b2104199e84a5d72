// Which blend the pad shows: the one that the user picked, or else the one that is playing.

/** @import {Frame, Outline, PadOutline, Send} from "./protocol.js" */
import { byId, make, setText } from "./dom.js";
import { Pad } from "./pad.js";

export class Blends {
  /** The index of the blend that is shown. */
  shown = 0;
  /** @type {Outline | null} */
  #outline = null;
  /** @type {HTMLElement[]} */
  #buttons = [];
  /** @type {string | null} */
  #picked = null;
  /** @type {Pad | null} */
  #pad = null;
  #send;
  #onChange;

  /** @param {Send} send @param {() => void} onChange */
  constructor(send, onChange) {
    this.#send = send;
    this.#onChange = onChange;
  }

  /** @param {Outline} outline */
  load(outline) {
    this.#outline = outline;
    this.#buttons = outline.pads.map((pad, index) => {
      const onclick = () => {
        this.#picked = pad.name;
        this.#select(index);
      };
      return make("button", { onclick }, pad.name);
    });
    byId("blend-list").replaceChildren(...this.#buttons);
    const kept = outline.pads.findIndex(({ name }) => name === this.#picked);
    if (kept < 0) this.#picked = null;
    this.#select(kept >= 0 ? kept : Math.max(outline.pads.findIndex(({ axes }) => axes.length === 2), 0));
  }

  /** @param {Frame} frame @param {number | null} asked The blend that the frame has a reading of. */
  async show(frame, asked) {
    const outline = this.#outline;
    if (!outline || asked !== this.shown || !frame.pad) return;
    const shares = outline.pads.map((pad) => share(pad, outline, frame));
    this.#buttons.forEach((button, index) => button.classList.toggle("live", shares[index] > 0));
    const busiest = shares.indexOf(Math.max(...shares));
    const isPad = outline.pads[busiest].axes.length >= outline.pads[asked].axes.length;
    if (this.#picked === null && isPad && shares[asked] === 0 && shares[busiest] > 0) return this.#select(busiest);

    const pad = outline.pads[asked];
    const [[layer, state] = []] = pad.states;
    const play = byId("play-blend");
    play.hidden = layer === undefined || pad.states.some(([layer, state]) => frame.layers[layer].state === state);
    if (layer !== undefined && state !== undefined) {
      const { name, states } = outline.layers[layer];
      setText(play, `Play ${states[state]}`);
      play.onclick = () => this.#send({ play: [name, states[state]] });
    }
    this.#pad ??= new Pad(pad, asked, (command) => {
      this.#picked = pad.name;
      this.#send(command);
    });
    const valueOf = (/** @type {string} */ axis) => frame.values[outline.inputs.findIndex(({ name }) => name === axis)];
    await this.#pad.show(pad.axes.map(valueOf), frame.pad);
  }

  /** @param {number} index */
  #select(index) {
    this.shown = index;
    this.#pad = null;
    this.#buttons.forEach((button, at) => button.setAttribute("aria-pressed", `${at === index}`));
    this.#onChange();
  }
}

/** How much of what plays is in the blend. @param {PadOutline} pad @param {Outline} outline @param {Frame} frame */
function share({ states, contents }, outline, frame) {
  const playing = states.flatMap(([layer, state]) => frame.layers[layer].clips.filter((clip) => clip.state === state));
  return playing.reduce((sum, { clip, weight }) => sum + (contents.includes(outline.clips[clip].name) ? weight : 0), 0);
}
