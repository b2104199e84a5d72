// Small helpers for the document. Users' names only ever become text nodes.

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {NoInfer<Partial<HTMLElementTagNameMap[Tag]>>} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @type {WeakMap<Element, string>} */
const shown = new WeakMap();

/**
 * Builds an element's children again, unless they already show the same data.
 * @param {Element} element @param {unknown} data @param {() => (Node | string)[]} build
 */
export function fill(element, data, build) {
  const key = JSON.stringify(data);
  if (shown.get(element) === key) return;
  shown.set(element, key);
  element.replaceChildren(...build());
}

/** @param {Element} element @param {string} text */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

const HUES = [250, 165, 80, 5, 305, 45, 205, 125];

/** A state's colour, the same in every panel. */
export function stateColour(/** @type {number} */ layer, /** @type {number} */ state) {
  return `oklch(0.78 0.12 ${HUES[(state + 6 * layer) % HUES.length]})`;
}

/**
 * Reports each move of a pointer that was pressed on the element, in pixels.
 * @param {HTMLElement} element
 * @param {(dx: number, dy: number, event: PointerEvent) => void} onMove
 */
export function onDrag(element, onMove) {
  /** @type {PointerEvent | null} */
  let last = null;
  element.addEventListener("pointerdown", (event) => (last = event));
  addEventListener("pointermove", (event) => {
    if (!event.buttons) last = null;
    if (last?.pointerId !== event.pointerId) return;
    onMove(event.clientX - last.clientX, event.clientY - last.clientY, event);
    last = event;
  });
  addEventListener("pointerup", () => (last = null));
}

/**
 * Reports each turn of the wheel as a factor, which is above 1 to zoom out.
 * @param {HTMLElement} element @param {(factor: number, event: WheelEvent) => void} onTurn
 */
export function onZoom(element, onTurn) {
  const turn = (/** @type {WheelEvent} */ event) => {
    event.preventDefault();
    onTurn(Math.exp(event.deltaY * (event.deltaMode ? 0.04 : 0.0015)), event);
  };
  element.addEventListener("wheel", turn, { passive: false });
}

/** Gives a canvas as many pixels as it covers, and says how many make a CSS pixel. */
export function fitCanvas(/** @type {HTMLCanvasElement} */ canvas) {
  const ratio = Math.min(devicePixelRatio, 2);
  const width = Math.round(canvas.clientWidth * ratio);
  const height = Math.round(canvas.clientHeight * ratio);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  return ratio;
}
