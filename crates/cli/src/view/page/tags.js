// The labels of a map. They keep their size on the screen, and each shows where there is room for it.

/** @import {Box} from "./dom.js" */
import { boxOf, overlaps } from "./dom.js";

/** Where along its line a label may sit, the best first. */
const SPOTS = [0.5, 0.44, 0.38, 0.58, 0.3, 0.66, 0.22, 0.74, 0.14, 0.82];
/** Pixels to a unit of a label. */
const SIZE = 0.94;
/** Below this scale, only the ways out of the current state have labels. */
const ROOMY = 0.95;

export class Tags {
  /** @type {{arrow: Element, tag: SVGElement, size: Box, spots: DOMPoint[]}[]} */
  #tags;
  #obstacles;
  /** @type {Element | null} */
  #pointedAt = null;
  #shown = "";

  /** @param {SVGSVGElement} svg @param {() => void} onChange */
  constructor(svg, onChange) {
    const arrows = svg.querySelectorAll(".arrow");
    this.#obstacles = [...svg.querySelectorAll(":is(.state, .folded, .from-any) > .box, .handle")].map(boxOf);
    svg.querySelectorAll("path").forEach((path) => path.matches(".head") && this.#obstacles.push(path.getBBox()));
    this.#tags = [.../** @type {NodeListOf<SVGElement>} */ (svg.querySelectorAll(".tag"))].flatMap((tag, index) => {
      const arrow = arrows[index];
      const line = /** @type {SVGPathElement | null} */ (arrow.querySelector(".line"));
      if (!line) return [];
      const reach = /** @type {Element} */ (line.cloneNode());
      reach.setAttribute("class", "reach");
      arrow.append(reach);
      for (const [event, pointedAt] of /** @type {const} */ ([["pointerenter", arrow], ["pointerleave", null]])) {
        arrow.addEventListener(event, () => {
          this.#pointedAt = pointedAt;
          onChange();
        });
      }
      const length = line.getTotalLength();
      const spots = SPOTS.map((share) => line.getPointAtLength(share * length));
      return [{ arrow, tag, size: boxOf(tag.children[0]), spots }];
    });
  }

  /** @param {number} scale Pixels to a unit of the drawing. */
  place(scale) {
    const rank = (/** @type {Element} */ arrow) =>
      arrow === this.#pointedAt ? 3 : arrow.matches(".taken") ? 2 : Number(arrow.matches(".outgoing"));
    const ranked = this.#tags.map((tag) => ({ ...tag, rank: rank(tag.arrow) }));
    const key = [scale, ranked.map((tag) => tag.rank)].join();
    if (key === this.#shown) return;
    this.#shown = key;

    const [filled, zoom] = [[...this.#obstacles], SIZE / scale];
    for (const { tag, size, spots, rank } of ranked.sort((a, b) => b.rank - a.rank)) {
      const [width, height] = [size.width * zoom, size.height * zoom];
      const boxes = spots.map(({ x, y }) => ({ x: x - width / 2, y: y - height / 2, width, height }));
      const free = boxes.find((box) => !filled.some((other) => overlaps(box, other, 1)));
      const box = rank === 3 ? (free ?? boxes[0]) : rank > 0 || scale >= ROOMY ? free : undefined;
      tag.setAttribute("class", `tag ${box ? ["shown", "shown outgoing", "shown taken", "shown pointed"][rank] : ""}`);
      if (!box) continue;
      filled.push(box);
      tag.setAttribute("transform", `translate(${box.x + width / 2} ${box.y + height / 2}) scale(${zoom})`);
    }
  }
}
