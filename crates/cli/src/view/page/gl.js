// Thin covers over WebGL's programs and textures.

/** @typedef {WebGL2RenderingContext} GL */

/** The texture unit of each sampler in the shaders. */
export const UNITS = { image: 0, palette: 1, shadows: 2 };

export class Program {
  #gl;
  #program;
  /** @type {Map<string, WebGLUniformLocation | null>} */
  #locations = new Map();

  /** @param {GL} gl @param {string[]} sources The vertex shader, and the fragment shader. */
  constructor(gl, sources) {
    const program = gl.createProgram();
    [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].forEach((stage, index) => {
      const shader = /** @type {WebGLShader} */ (gl.createShader(stage));
      gl.shaderSource(shader, sources[index]);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    });
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
      throw new Error(`a shader was refused: ${gl.getProgramInfoLog(program)}`);
    }
    gl.useProgram(program);
    for (const [name, unit] of Object.entries(UNITS)) {
      gl.uniform1i(gl.getUniformLocation(program, name), unit);
    }
    this.#gl = gl;
    this.#program = program;
  }

  /** Makes it current, and sets those uniforms that it has. @param {Record<string, number | number[]>} uniforms */
  use(uniforms) {
    const gl = this.#gl;
    gl.useProgram(this.#program);
    for (const [name, value] of Object.entries(uniforms)) {
      if (!this.#locations.has(name)) {
        this.#locations.set(name, gl.getUniformLocation(this.#program, name));
      }
      const location = this.#locations.get(name) ?? null;
      if (typeof value === "number") gl.uniform1f(location, value);
      else if (value.length === 2) gl.uniform2fv(location, value);
      else if (value.length === 3) gl.uniform3fv(location, value);
      else if (value.length === 4) gl.uniform4fv(location, value);
      else gl.uniformMatrix4fv(location, false, value);
    }
  }
}

/** A new texture, left bound to that unit. @param {GL} gl @param {number} unit @param {number} filter */
export function newTexture(gl, unit, filter) {
  const texture = gl.createTexture();
  gl.activeTexture(gl.TEXTURE0 + unit);
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, filter);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, filter);
  return texture;
}

/** A colour texture, which is white if there is no image. @param {GL} gl @param {ImageBitmap | null} image */
export function imageTexture(gl, image) {
  const texture = newTexture(gl, UNITS.image, gl.LINEAR);
  const source = image ?? new ImageData(new Uint8ClampedArray(4).fill(255), 1);
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.SRGB8_ALPHA8, gl.RGBA, gl.UNSIGNED_BYTE, source);
  gl.generateMipmap(gl.TEXTURE_2D);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
  return texture;
}
