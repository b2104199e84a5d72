// The labels of a map. They keep their size on the screen, and each shows where there is room for it.

/** @import {Box} from "./dom.js" */
import { boxOf, overlaps } from "./dom.js";

/**
 * @typedef {object} Tag
 * @property {Element} arrow
 * @property {SVGElement} element
 * @property {Box} size
 * @property {Box[]} stretches The straight parts of its line, from the destination back.
 */

/** Where along a stretch a label may sit, the best first. */
const SPOTS = [0.5, 0.35, 0.65, 0.2, 0.8];
/** Pixels to a unit of a label. */
const SIZE = 0.94;
/** Below this scale, only the ways out of the current state have labels. */
const ROOMY = 0.95;
/** The classes of a label, from the least claim on room to the most. */
const RANKS = ["", "outgoing", "taken", "pointed"];

export class Tags {
  /** @type {Tag[]} */
  #tags = [];
  #obstacles;
  #bounds;
  /** @type {Element | null} */
  #pointedAt = null;
  #shown = "";

  /** @param {SVGSVGElement} svg @param {() => void} onChange */
  constructor(svg, onChange) {
    this.#bounds = DOMRect.fromRect(svg.viewBox.baseVal);
    this.#obstacles = [...svg.querySelectorAll(":is(.state, .folded, .from-any) > .box, .handle")].map(boxOf);
    svg.querySelectorAll("path").forEach((path) => path.matches(".head") && this.#obstacles.push(path.getBBox()));
    const elements = /** @type {NodeListOf<SVGElement>} */ (svg.querySelectorAll(".tag"));
    svg.querySelectorAll(".arrow").forEach((arrow, index) => {
      const reach = /** @type {Element | undefined} */ (arrow.querySelector(".line")?.cloneNode());
      if (!reach) return;
      reach.setAttribute("class", "reach");
      arrow.append(reach);
      for (const [event, pointedAt] of /** @type {const} */ ([["pointerenter", arrow], ["pointerleave", null]])) {
        arrow.addEventListener(event, () => {
          this.#pointedAt = pointedAt;
          onChange();
        });
      }
      const element = elements[index];
      this.#tags.push({ arrow, element, size: boxOf(element.children[0]), stretches: stretchesOf(element) });
    });
  }

  /** @param {number} scale Pixels to a unit of the drawing. */
  place(scale) {
    const rank = (/** @type {Element} */ arrow) =>
      arrow === this.#pointedAt ? 3 : arrow.matches(".taken") ? 2 : Number(arrow.matches(".outgoing"));
    const ranked = this.#tags.map((tag) => ({ tag, rank: rank(tag.arrow) }));
    const key = [scale, ranked.map(({ rank }) => rank)].join();
    if (key === this.#shown) return;
    this.#shown = key;

    const [filled, zoom] = [[...this.#obstacles], SIZE / scale];
    for (const { tag, rank } of ranked.sort((a, b) => b.rank - a.rank)) {
      const boxes = rank > 0 || scale >= ROOMY ? candidates(tag, zoom) : [];
      const isFree = (/** @type {Box} */ box) =>
        isWithin(box, this.#bounds) && !filled.some((other) => overlaps(box, other, 1));
      // Over another line, it could be taken for that one's. A lit line leaves no doubt.
      const isClear = (/** @type {Box} */ box) =>
        this.#tags.every((other) => other === tag || !other.stretches.some((line) => overlaps(box, line, 2)));
      const box =
        boxes.find((box) => isFree(box) && isClear(box)) ??
        (rank >= 2 ? boxes.find(isFree) : undefined) ??
        (rank === 3 ? boxes[0] : undefined);
      tag.element.setAttribute("class", box ? `tag shown ${RANKS[rank]}` : "tag");
      if (!box) continue;
      filled.push(box);
      const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
      tag.element.setAttribute("transform", `translate(${x} ${y}) scale(${zoom})`);
    }
  }
}

/** @param {Box} box @param {DOMRect} bounds */
function isWithin({ x, y, width, height }, { left, top, right, bottom }) {
  return x >= left && y >= top && x + width <= right && y + height <= bottom;
}

/** @param {SVGElement} tag @returns {Box[]} */
function stretchesOf(tag) {
  /** @type {number[][]} */
  const corners = JSON.parse(tag.dataset.corners ?? "[]");
  return corners.slice(1).map(([x, y], index) => {
    const [fromX, fromY] = corners[index];
    return { x: Math.min(x, fromX), y: Math.min(y, fromY), width: Math.abs(x - fromX), height: Math.abs(y - fromY) };
  }).reverse();
}

/** Where a label could go: on its line, or else against it. @param {Tag} tag @param {number} zoom @returns {Box[]} */
function candidates({ size, stretches }, zoom) {
  const [width, height] = [size.width * zoom, size.height * zoom];
  return [0.5, 0, 1].flatMap((side) =>
    stretches.flatMap((line) =>
      SPOTS.map((share) => ({
        x: line.x + share * line.width - width * (line.width ? 0.5 : side),
        y: line.y + share * line.height - height * (line.width ? side : 0.5),
        width,
        height,
      })),
    ),
  );
}
