// What the server sends and takes. The Rust side is in `protocol.rs`.

/**
 * @typedef {object} Outline What stays the same until the next reload.
 * @property {number} version
 * @property {number} sceneVersion
 * @property {string} file
 * @property {Input[]} inputs Parameters, and then guards.
 * @property {{name: string, states: string[], transitions: number, svg: string}[]} layers
 * @property {{name: string, duration: number | null, frames: number | null}[]} clips
 * @property {(number | null)[]} parents For each joint. Empty if there is no source.
 * @property {string | null} meshFault Why the skeleton stands in for the meshes.
 * @property {string[]} warnings
 * @property {string[]} losses What the reload could not carry over.
 */

/**
 * @typedef {object} Input
 * @property {string} name
 * @property {"float" | "int" | "bool" | "trigger" | "guard"} kind
 * @property {[number, number]} range
 */

/**
 * @typedef {object} Frame The machine at one moment.
 * @property {number} version
 * @property {string[]} errors Why the latest save was refused.
 * @property {number} time
 * @property {[number, number]} recorded The times that can be gone back to.
 * @property {boolean} paused
 * @property {number} rate
 * @property {number[]} values One for each input.
 * @property {LayerFrame[]} layers
 * @property {Pose | null} pose
 * @property {Sample[]} samples The ticks that the page has not had yet.
 */

/**
 * @typedef {object} LayerFrame
 * @property {number} state
 * @property {number} weight
 * @property {number | null} fading The transition whose fade is running.
 * @property {[number, number][]} weights States and their weights.
 * @property {{state: number, clip: number, time: number, weight: number, frame: number | null}[]} clips
 * @property {Exit[]} exits
 */

/**
 * @typedef {object} Exit
 * @property {number} transition
 * @property {number} to
 * @property {number} priority
 * @property {{text: string, holds: boolean, now: string | null}[]} checks
 */

/**
 * @typedef {object} Pose
 * @property {number[][]} joints Model-space matrices.
 * @property {number[]} morphs
 * @property {{x: number, z: number, yaw: number}} place Where root motion has led.
 */

/**
 * @typedef {object} Sample
 * @property {number} serial
 * @property {number} time
 * @property {[number, number][][]} weights For each layer.
 * @property {{name: string, weight: number}[]} events
 */

/**
 * @typedef {"step" | "restart" | {pause: boolean} | {rate: number} | {seek: number}
 *   | {set: [string, number]} | {guard: [string, boolean]} | {fire: string}
 *   | {play: [string, string]} | {finish: string}} Command
 * @typedef {(command: Command) => void} Send
 */

/**
 * @typedef {object} Part Triangles of one material.
 * @property {Float32Array} positions
 * @property {Uint32Array} indices
 * @property {Float32Array} normals This and the other attributes may be empty.
 * @property {Float32Array} colors
 * @property {Float32Array} uvs
 * @property {Float32Array} bones Eight for each vertex, counted from `firstBone`.
 * @property {Float32Array} weights
 * @property {number} firstBone
 * @property {{positions: Float32Array, normals: Float32Array, weight: number}[]} targets
 * @property {number | null} firstMorph Where the pose has the targets' weights.
 * @property {Material} material
 */

/**
 * @typedef {object} Material
 * @property {number[]} color
 * @property {number[]} emissive
 * @property {number} roughness
 * @property {number} cutoff
 * @property {boolean} blended
 * @property {boolean} doubleSided
 * @property {{image: number, wrap: [number, number], nearest: boolean} | null} texture
 */

/**
 * @typedef {object} Scene
 * @property {Part[]} parts
 * @property {{joint: number | null, offset: number[]}[]} bones
 * @property {(ImageBitmap | null)[]} images
 */

/** The server understood a request, and would not do it. */
export class Refusal extends Error {}

/** @param {string} path @param {RequestInit} [options] */
async function request(path, options) {
  const response = await fetch(path, options);
  if (!response.ok) throw new Refusal(await response.text());
  return response;
}

/** @returns {Promise<Outline>} */
export async function fetchOutline() {
  return (await request("outline")).json();
}

/**
 * Runs the commands, and moves the machine on to the present.
 * @param {Command[]} commands
 * @param {number} since The serial of the last sample that the page has.
 * @returns {Promise<Frame>}
 */
export async function fetchFrame(commands, since) {
  const body = JSON.stringify({ commands, since });
  return (await request("frame", { method: "POST", body })).json();
}

/**
 * The scene comes as the length of some JSON, that JSON, and the arrays that it points into.
 * @returns {Promise<Scene>}
 */
export async function fetchScene() {
  const bytes = await (await request("scene")).arrayBuffer();
  const length = new DataView(bytes).getUint32(0, true);
  const json = new TextDecoder().decode(new Uint8Array(bytes, 4, length));
  const scene = JSON.parse(json, (_, value) => {
    if (!value?.array) return value;
    const data = bytes.slice(4 + length + value.start, 4 + length + value.end);
    if (value.array === "u8") return new Blob([data]);
    return value.array === "u32" ? new Uint32Array(data) : new Float32Array(data);
  });
  const decode = (/** @type {Blob} */ image) =>
    createImageBitmap(image, { premultiplyAlpha: "none", colorSpaceConversion: "none" })
      .catch(() => null);
  return { ...scene, images: await Promise.all(scene.images.map(decode)) };
}
