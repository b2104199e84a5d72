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

/** An SVG element. @param {string} tag @param {Record<string, string | number>} attributes */
export function shape(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, `${value}`));
  return element;
}

/** @typedef {{x: number, y: number, width: number, height: number}} Box */

/** Where an SVG `rect` is. @param {Element} rect @returns {Box} */
export function boxOf(rect) {
  const [x, y, width, height] = ["x", "y", "width", "height"].map((name) => Number(rect.getAttribute(name)));
  return { x, y, width, height };
}

/** Whether they are less than `gap` apart. @param {Box} a @param {Box} b @param {number} gap */
export function overlaps(a, b, gap) {
  const across = Math.max(a.x, b.x) - Math.min(a.x + a.width, b.x + b.width);
  const down = Math.max(a.y, b.y) - Math.min(a.y + a.height, b.y + b.height);
  return across < gap && down < gap;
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
  const [hue, round] = [HUES[(state + 6 * layer) % HUES.length], Math.floor(state / HUES.length) % 3];
  return `oklch(${[0.78, 0.68, 0.87][round]} ${[0.12, 0.14, 0.09][round]} ${hue + [0, 25, -20][round]})`;
}

/** @param {number} event Its place among the machine's events. */
export function eventColour(event) {
  return `oklch(0.84 0.12 ${HUES[(2 + 3 * event) % HUES.length]})`;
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
