// Draws a figure in three passes: its shadow, the floor, and the figure itself.

/** @import {Camera} from "./camera.js" */
/** @import {Figure} from "./figure.js" */
/** @import {GL} from "./gl.js" */
/** @import {Bounds, Matrix} from "./math.js" */
/** @import {Pose} from "./protocol.js" */
import { Program, UNITS, imageTexture, newTexture } from "./gl.js";
import { dot, isMirrored, multiply, orthographic, scaled, transform, unit, viewFrom, yawed } from "./math.js";
import { Mesh } from "./mesh.js";
import { BONES_PER_ROW, DEPTH, FLOOR, LIT } from "./shaders.js";

const SHADOW_SIZE = 1024;
/** Towards the sun, as the camera sees it, so that the near side is always lit. */
const SUN = unit([-0.45, 1.1, 0.6]);

export class Renderer {
  #gl;
  #programs;
  #shadowTarget;
  /** @type {Mesh[]} */
  #meshes = [];
  /** @type {WebGLTexture[]} */
  #textures = [];
  /** @type {Figure | null} */
  #figure = null;

  /** @param {GL} gl */
  constructor(gl) {
    this.#gl = gl;
    const [depth, floor, lit] = [DEPTH, FLOOR, LIT].map((sources) => new Program(gl, sources));
    this.#programs = { depth, floor, lit };
    newTexture(gl, UNITS.palette, gl.NEAREST);
    const shadows = newTexture(gl, UNITS.shadows, gl.LINEAR);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.DEPTH_COMPONENT24, SHADOW_SIZE, SHADOW_SIZE);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
    this.#shadowTarget = gl.createFramebuffer();
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.#shadowTarget);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.TEXTURE_2D, shadows, 0);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
  }

  /**
   * @param {Figure} figure @param {Pose} pose @param {Bounds} bounds @param {Camera} camera
   * @returns {(point: number[]) => number[]} Where a point of the model is in the picture, from -1 to 1.
   */
  draw(figure, pose, bounds, camera) {
    const gl = this.#gl;
    const { depth, floor, lit } = this.#programs;
    if (figure !== this.#figure) this.#load(figure);
    const bones = figure.bones(pose);
    this.#uploadBones(bones);
    this.#meshes.forEach((mesh) => mesh.morph(pose.morphs));

    const { eye, yaw, matrix: view } = camera.view();
    const sun = transform(yawed(yaw), SUN);
    const sunView = multiply(orthographic(2.2, 6), viewFrom([0, 0, 0], sun));
    const world = multiply(yawed(pose.place.yaw), normalising(bounds));

    this.#begin(this.#shadowTarget, SHADOW_SIZE, SHADOW_SIZE);
    depth.use({ world, view: sunView });
    this.#meshes.forEach((mesh) => mesh.draw(depth));

    this.#begin(null, gl.drawingBufferWidth, gl.drawingBufferHeight);
    floor.use({ view, sunView, ...floorOf(bounds, pose) });
    gl.bindVertexArray(null);
    // The floor hides nothing, so a clip that sinks through it can still be seen.
    gl.disable(gl.DEPTH_TEST);
    gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
    gl.enable(gl.DEPTH_TEST);

    lit.use({ world, view, sunView, eye, sun });
    for (const mesh of this.#meshes) {
      if (mesh.part.material.doubleSided) gl.disable(gl.CULL_FACE);
      else gl.enable(gl.CULL_FACE);
      gl.frontFace(isMirrored(bones[mesh.part.firstBone]) ? gl.CW : gl.CCW);
      mesh.draw(lit);
    }
    const whole = multiply(view, world);
    return (point) => scaled(transform(whole, point), 1 / (dot([whole[3], whole[7], whole[11]], point) + whole[15]));
  }

  /** @param {Figure} figure */
  #load(figure) {
    const gl = this.#gl;
    this.#meshes.forEach((mesh) => mesh.release());
    this.#textures.forEach((texture) => gl.deleteTexture(texture));
    this.#textures = [...figure.images, null].map((image) => imageTexture(gl, image));
    const white = figure.images.length;
    this.#meshes = figure.parts.map(
      (part) => new Mesh(gl, part, this.#textures[part.material.texture?.image ?? white]),
    );
    this.#figure = figure;
  }

  /** @param {Matrix[]} bones */
  #uploadBones(bones) {
    const gl = this.#gl;
    const rows = Math.ceil(bones.length / BONES_PER_ROW);
    const floats = new Float32Array(rows * BONES_PER_ROW * 16);
    bones.forEach((matrix, index) => floats.set(matrix, index * 16));
    gl.activeTexture(gl.TEXTURE0 + UNITS.palette);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA32F, BONES_PER_ROW * 4, rows, 0, gl.RGBA, gl.FLOAT, floats);
  }

  /** @param {WebGLFramebuffer | null} target @param {number} width @param {number} height */
  #begin(target, width, height) {
    const gl = this.#gl;
    gl.bindFramebuffer(gl.FRAMEBUFFER, target);
    gl.viewport(0, 0, width, height);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.enable(gl.DEPTH_TEST);
    gl.disable(gl.CULL_FACE);
  }
}

/** Takes the bounds to a unit sphere at the origin. @param {Bounds} bounds */
function normalising({ centre, radius }) {
  const k = 1 / radius;
  return [k, 0, 0, 0, 0, k, 0, 0, 0, 0, k, 0, ...centre.map((value) => -value * k), 1];
}

/** The character stays in the middle, and the floor slides the other way. @param {Bounds} bounds @param {Pose} pose */
function floorOf({ centre, radius, bottom }, { place }) {
  const cell = 2 * 10 ** Math.round(Math.log10(radius / 6));
  const standsOnZero = bottom > -0.1 * radius && bottom < radius;
  const [x, , z] = transform(yawed(place.yaw), centre);
  return {
    height: ((standsOnZero ? 0 : bottom) + place.floor - place.y - centre[1]) / radius,
    cell: cell / radius,
    travel: [place.x + x, place.z + z].map((distance) => (distance % (5 * cell)) / radius),
  };
}
