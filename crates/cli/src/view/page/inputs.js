// A control for each parameter and guard.

/** @import {Input, Outline, Send} from "./protocol.js" */
/** @typedef {{element: HTMLElement, show: (value: number) => void}} Control */
import { byId, fill, make } from "./dom.js";

export class Inputs {
  /** @type {Control[]} */
  #controls = [];
  #send;

  /** @param {Send} send */
  constructor(send) {
    this.#send = send;
  }

  /** @param {Outline} outline */
  load({ inputs }) {
    const builders = { float: number, int: number, bool: flag, guard: flag, trigger };
    fill(byId("parameters"), inputs, () => {
      this.#controls = inputs.map((input) => builders[input.kind](input, this.#send));
      if (inputs.length === 0) return [make("p", { className: "hint" }, "This machine has none.")];
      return this.#controls.map((control) => control.element);
    });
  }

  /** @param {number[]} values */
  show(values) {
    this.#controls.forEach((control, index) => control.show(values[index]));
  }
}

/** A slider, and a box for exact values. @param {Input} input @param {Send} send */
function number({ name, kind, range: [min, max] }, send) {
  const fine = 10 ** Math.floor(Math.log10((max - min) / 100));
  const step = kind === "int" ? "1" : fine.toPrecision(1);
  const slider = make("input", { type: "range", min: `${min}`, max: `${max}`, step, ariaLabel: name });
  const box = make("input", {
    type: "number",
    step: kind === "int" ? "1" : "any",
    required: true,
    ariaLabel: `${name}, exactly`,
  });
  slider.oninput = () => send({ set: [name, slider.valueAsNumber] });
  box.onchange = () => {
    if (!box.reportValidity()) return;
    send({ set: [name, box.valueAsNumber] });
    box.blur();
  };
  return {
    element: make("div", { className: "number" }, make("span", { title: name }, name), slider, box),
    show(/** @type {number} */ value) {
      if (slider.valueAsNumber !== value) slider.valueAsNumber = value;
      slider.style.setProperty("--filled", `${(value - min) / (max - min)}`);
      if (document.activeElement !== box && box.valueAsNumber !== value) box.valueAsNumber = value;
    },
  };
}

/** @param {Input} input @param {Send} send */
function flag({ name, kind }, send) {
  const isGuard = kind === "guard";
  const box = make("input", { type: "checkbox" });
  box.onchange = () =>
    send(isGuard ? { guard: [name, box.checked] } : { set: [name, Number(box.checked)] });
  const label = make("span", {}, name, make("small", { className: "hint" }, isGuard ? " guard" : ""));
  return {
    element: make("label", { className: "flag" }, label, box),
    show: (/** @type {number} */ value) => void (box.checked = value !== 0),
  };
}

/** @param {Input} input @param {Send} send */
function trigger({ name }, send) {
  const onclick = () => send({ fire: name });
  const element = make("button", { className: "trigger", title: "Fire this trigger", onclick }, name);
  return {
    element,
    show: (/** @type {number} */ value) => void element.classList.toggle("pending", value !== 0),
  };
}
