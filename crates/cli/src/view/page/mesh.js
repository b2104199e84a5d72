// One part of a figure, on the GPU.

/** @import {GL, Program} from "./gl.js" */
/** @import {Part} from "./protocol.js" */
import { INFLUENCES } from "./figure.js";
import { UNITS } from "./gl.js";

/** What each attribute is where a part has none, in the shader's order. */
const ABSENT = [[0, 0, 0, 1], [0, 0, 0, 0], [1, 1, 1, 1], [0, 0, 0, 0], [0, 0, 0, 0], [1, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]];

export class Mesh {
  #gl;
  #texture;
  #vertexArray;
  /** Positions first, and normals second. @type {WebGLBuffer[]} */
  #buffers = [];
  #morphedWith = "";

  /** @param {GL} gl @param {Part} part @param {WebGLTexture} texture */
  constructor(gl, part, texture) {
    this.#gl = gl;
    this.part = part;
    this.#texture = texture;
    this.#vertexArray = gl.createVertexArray();
    gl.bindVertexArray(this.#vertexArray);
    this.#attribute(part.positions, 3, [0]);
    this.#attribute(part.normals, 3, [1]);
    this.#attribute(part.colors, 4, [2]);
    this.#attribute(part.uvs, 2, [3]);
    this.#attribute(part.bones, INFLUENCES, [4, 6]);
    this.#attribute(part.weights, INFLUENCES, [5, 7]);
    this.#upload(gl.ELEMENT_ARRAY_BUFFER, part.indices);
    ABSENT.forEach((value, location) => gl.vertexAttrib4fv(location, value));
  }

  /** Moves the vertices to the pose's morph weights, if those have changed. @param {number[]} morphs */
  morph(morphs) {
    const { targets, firstMorph } = this.part;
    const weights = targets.map(({ weight }, index) =>
      firstMorph === null ? weight : (morphs[firstMorph + index] ?? 0),
    );
    if (weights.join() === this.#morphedWith) return;
    this.#morphedWith = weights.join();
    /** @type {const} */ (["positions", "normals"]).forEach((name, buffer) => {
      const values = this.part[name].slice();
      weights.forEach((weight, index) => {
        if (weight) targets[index][name].forEach((delta, at) => (values[at] += delta * weight));
      });
      this.#gl.bindBuffer(this.#gl.ARRAY_BUFFER, this.#buffers[buffer]);
      this.#gl.bufferSubData(this.#gl.ARRAY_BUFFER, 0, values);
    });
  }

  /** @param {Program} program */
  draw(program) {
    const gl = this.#gl;
    const { material, firstBone, indices } = this.part;
    const { color, emissive, roughness, cutoff, blended, texture } = material;
    program.use({ baseColor: color, emissive, roughness, cutoff, firstBone, opaque: Number(!blended) });
    gl.activeTexture(gl.TEXTURE0 + UNITS.image);
    gl.bindTexture(gl.TEXTURE_2D, this.#texture);
    if (texture) {
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, texture.wrap[0]);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, texture.wrap[1]);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, texture.nearest ? gl.NEAREST : gl.LINEAR);
    }
    gl.bindVertexArray(this.#vertexArray);
    gl.drawElements(gl.TRIANGLES, indices.length, gl.UNSIGNED_INT, 0);
  }

  release() {
    this.#buffers.forEach((buffer) => this.#gl.deleteBuffer(buffer));
    this.#gl.deleteVertexArray(this.#vertexArray);
  }

  /** Shares each vertex's numbers among the locations. @param {Float32Array} values @param {number} width @param {number[]} locations */
  #attribute(values, width, locations) {
    const gl = this.#gl;
    this.#upload(gl.ARRAY_BUFFER, values);
    if (values.length === 0) return;
    const size = width / locations.length;
    locations.forEach((location, index) => {
      gl.enableVertexAttribArray(location);
      gl.vertexAttribPointer(location, size, gl.FLOAT, false, 4 * width, 4 * size * index);
    });
  }

  /** @param {number} target @param {ArrayBufferView} values */
  #upload(target, values) {
    const buffer = this.#gl.createBuffer();
    this.#buffers.push(buffer);
    this.#gl.bindBuffer(target, buffer);
    this.#gl.bufferData(target, values, this.#gl.STATIC_DRAW);
  }
}
