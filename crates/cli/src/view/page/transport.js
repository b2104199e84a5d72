// Pause, step and playback speed, by button and by key.

/** @import {Frame, Send} from "./protocol.js" */
import { byId, make, setText } from "./dom.js";

const RATES = [0.1, 0.25, 0.5, 1, 2];
const KEYS = new Map([[" ", "pause"], ["ArrowLeft", "back"], ["ArrowRight", "step"]]);

export class Transport {
  #paused = false;
  #rates;

  /** @param {Send} send @param {() => number} previousTime */
  constructor(send, previousTime) {
    byId("pause").onclick = () => send({ pause: !this.#paused });
    byId("back").onclick = () => send({ seek: previousTime() });
    byId("step").onclick = () => send("step");
    byId("restart").onclick = () => send("restart");
    this.#rates = RATES.map((rate) => make("button", { onclick: () => send({ rate }) }, `${rate}×`));
    byId("rates").append(...this.#rates);
    addEventListener("keydown", press);
  }

  /** @param {Frame} frame */
  show({ paused, rate, time }) {
    this.#paused = paused;
    setText(byId("pause"), paused ? "Resume" : "Pause");
    setText(byId("clock"), `${time.toFixed(2)} s`);
    this.#rates.forEach((button, index) =>
      button.setAttribute("aria-pressed", `${RATES[index] === rate}`),
    );
  }
}

/** Presses a key's button, the reel's if that is shown, unless the control in focus has a use for the key. */
function press(/** @type {KeyboardEvent} */ event) {
  const id = KEYS.get(event.key);
  const users = event.key === " " ? "button:not(#clip-list *, .finding), summary, input:not([type=range])" : "input";
  if (!id || event.altKey || event.metaKey || document.activeElement?.matches(users)) return;
  event.preventDefault();
  byId(byId("reel").hidden ? id : `reel-${id}`).click();
}
