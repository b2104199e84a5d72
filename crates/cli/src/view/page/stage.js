// The character's panel: which figure it shows, and when that is drawn again.

/** @import {Figure, Framing} from "./figure.js" */
/** @import {Outline, Pose} from "./protocol.js" */
import { Camera } from "./camera.js";
import { byId, fitCanvas } from "./dom.js";
import { leashed, measure, meshFigure, skeletonFigure } from "./figure.js";
import { column } from "./math.js";
import { fetchScene } from "./protocol.js";
import { Renderer } from "./renderer.js";

export class Stage {
  #canvas = /** @type {HTMLCanvasElement} */ (byId("scene"));
  #camera = new Camera(this.#canvas, () => this.#drawSoon());
  #renderer = newRenderer(this.#canvas);
  /** @type {number | null} */
  #sceneVersion = null;
  /** @type {Figure | null} */
  #meshes = null;
  #skeleton = skeletonFigure([], []);
  #showsSkeleton = false;
  /** @type {Pose | null} */
  #pose = null;
  /** @type {Framing | null} */
  #bounds = null;
  /** @type {number | null} */
  #joint = null;
  #shownMoment = "";
  #isDrawDue = false;

  constructor() {
    byId("reframe").onclick = () => {
      this.#bounds = null;
      this.#camera.reset();
      this.#drawSoon();
    };
    byId("bones").onclick = () => {
      this.#showsSkeleton = !this.#showsSkeleton;
      byId("bones").setAttribute("aria-pressed", `${this.#showsSkeleton}`);
      this.#drawSoon();
    };
    this.#canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
    this.#canvas.addEventListener("webglcontextrestored", () => {
      this.#renderer = newRenderer(this.#canvas);
      this.#drawSoon();
    });
    new ResizeObserver(() => this.#drawSoon()).observe(this.#canvas);
  }

  /** @param {Outline} outline */
  async load({ sceneVersion, parents, tips, facing, meshFault }) {
    this.#camera.facing = facing;
    if (sceneVersion !== this.#sceneVersion) {
      const scene = await fetchScene();
      this.#meshes = scene.parts.length ? meshFigure(scene) : null;
      this.#sceneVersion = sceneVersion;
      this.#bounds = null;
    }
    this.#skeleton = skeletonFigure(parents, tips);
    [this.#pose, this.#shownMoment] = [null, ""];
    let remark = meshFault ? `Showing the skeleton: ${meshFault}` : "";
    if (!this.#renderer) remark = "This browser has no WebGL 2, so the character is not drawn.";
    if (parents.length === 0) remark = "There is no source, so the host plays these clips.";
    byId("remark").textContent = remark;
    byId("stage").classList.toggle("flat", parents.length === 0 || !this.#renderer);
    byId("bones").hidden = !this.#meshes;
  }

  /**
   * @param {Pose | null} pose @param {string} moment It is drawn again only when this changes.
   * @param {number | null} joint One to point out.
   */
  show(pose, moment, joint) {
    [this.#pose, this.#joint] = [pose, joint];
    if (moment !== this.#shownMoment) this.#drawSoon();
    this.#shownMoment = moment;
  }

  #drawSoon() {
    if (this.#isDrawDue) return;
    this.#isDrawDue = true;
    requestAnimationFrame(() => {
      this.#isDrawDue = false;
      if (!this.#pose || !this.#renderer) return;
      const solid = this.#meshes ?? this.#skeleton;
      this.#bounds ??= measure(solid, this.#pose);
      fitCanvas(this.#canvas);
      const figure = this.#showsSkeleton ? this.#skeleton : solid;
      const project = this.#renderer.draw(figure, this.#pose, leashed(this.#bounds, this.#pose), this.#camera);
      const spot = byId("spot");
      spot.hidden = this.#joint === null;
      if (this.#joint === null) return;
      const [x, y] = project(column(this.#pose.joints[this.#joint], 3));
      Object.assign(spot.style, { left: `${50 + 50 * x}%`, top: `${50 - 50 * y}%` });
    });
  }
}

/** @param {HTMLCanvasElement} canvas */
function newRenderer(canvas) {
  const gl = canvas.getContext("webgl2");
  return gl && new Renderer(gl);
}
