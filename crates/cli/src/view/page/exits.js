// The transitions out of the current state, and what holds each one back.

/** @import {Exit, Frame, Outline, Send} from "./protocol.js" */
import { byId, fill, make, setText, stateColour } from "./dom.js";

export class Exits {
  #layerName = "";

  /** @param {Send} send */
  constructor(send) {
    byId("finish").onclick = () => send({ finish: this.#layerName });
  }

  /** @param {Outline} outline @param {Frame} frame @param {number} layer */
  show(outline, frame, layer) {
    const { name, states } = outline.layers[layer];
    const { state, exits } = frame.layers[layer];
    this.#layerName = name;
    setText(byId("current"), states[state]);
    fill(byId("exits"), [outline.version, layer, exits], () =>
      exits.length
        ? exits.map((exit) => card(exit, states[exit.to], stateColour(layer, exit.to)))
        : [make("p", { className: "hint" }, "No transition leaves this state.")],
    );
  }
}

/** @param {Exit} exit @param {string} destination @param {string} colour */
function card({ priority, checks }, destination, colour) {
  const title = make("b", {}, destination);
  title.style.color = colour;
  const rows = checks.map(({ text, holds, now }) =>
    make("div", { className: holds ? "check holds" : "check" }, text, make("small", {}, now ?? "")),
  );
  const className = checks.every((check) => check.holds) ? "exit open" : "exit";
  const rank = make("small", {}, priority ? `priority ${priority}` : "");
  return make("div", { className }, make("div", {}, title, rank), ...rows);
}
