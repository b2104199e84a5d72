// What the server sends and takes. The Rust side starts at `server.rs`.

/**
 * @typedef {object} Outline What stays the same until the next reload.
 * @property {number} version
 * @property {number} sceneVersion
 * @property {string} file
 * @property {Input[]} inputs Parameters, and then guards.
 * @property {{name: string, notes: string, states: string[], groups: string[], transitions: number}[]} layers
 * @property {{name: string, start: number, duration: number | null, frames: number}[]} clips
 * @property {string[]} events
 * @property {PadOutline[]} pads
 * @property {Title[]} shelf Every clip that could be played.
 * @property {(number | null)[]} parents For each joint. Empty if there is no source.
 * @property {[number, number[]][]} tips Joints whose bones have a known end, each with that point in its own space.
 * @property {number} facing The way that the character looks, as an angle about +Y from +Z.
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
 * @property {PadReading | null} pad The blend that was asked about.
 * @property {Sample[]} samples The ticks that the page has not had yet.
 */

/**
 * @typedef {object} LayerFrame
 * @property {number} state
 * @property {number} weight
 * @property {number[]} taken The transitions that led into the running fade, or that were just taken.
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
 * @property {number[][]} bones The matrices that move the meshes' vertices.
 * @property {number[]} morphs
 * @property {{x: number, y: number, z: number, yaw: number, floor: number}} place Where root motion has led.
 */

/**
 * @typedef {object} Sample
 * @property {number} serial
 * @property {number} time
 * @property {[number, number][][]} weights For each layer.
 * @property {{name: string, strength: number}[]} events
 */

/**
 * @typedef {object} PadOutline A blend space.
 * @property {string} name
 * @property {string[]} axes One parameter, or two.
 * @property {string} mode
 * @property {{clip: string, at: number[], speed: number, sync: boolean}[]} points
 * @property {number[][]} bounds The low corner of what to show, and the high one.
 * @property {[number, number][]} states Those that play it, each after its layer.
 * @property {string[]} contents The clips and blends in it, at any depth.
 * @typedef {{at: number[], weights: number[]}} PadReading Where it is after smoothing, and each point's weight.
 */

/**
 * @typedef {object} Title A clip in the browser's list.
 * @property {string} name
 * @property {number | null} index Its `clip_index`, if no name means it.
 * @property {string | null} library
 * @property {boolean} used Whether a state plays it.
 */

/**
 * @typedef {object} ClipDetails
 * @property {number | null} seconds
 * @property {number[]} frames The phase at which each of a sprite's frames ends.
 * @property {boolean} noted Whether the definition's `clips` has an entry for it.
 * @property {{name: string, at: number}[]} events
 * @property {{name: string, at: number}[]} markers
 * @property {Measures | null} measures
 * @property {string | null} seamJoint
 */

/**
 * @typedef {object} Measures
 * @property {number[]} travel
 * @property {number} turn In degrees.
 * @property {number | null} carrier The joint that travels, unless it plays on the spot.
 * @property {number | null} speed That of its feet.
 * @property {{name: string, landings: number[], contacts: number[][]}[]} feet
 * @property {{degrees: number} | null} seam None if it loops cleanly.
 */

/**
 * @typedef {object} Review
 * @property {number} version
 * @property {number} progress From 0 to 1.
 * @property {Finding[] | null} findings None until it has ended.
 * @property {string | null} fault
 * @typedef {{code: string, place: string, message: string, line: number | null, joint: number | null}} Finding
 * @typedef {{poses: Pose[], moment: number | null}} Replay 60 poses a second, and the one that jerks.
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

/** @param {string} path @param {unknown} question */
async function ask(path, question) {
  return (await request(path, { method: "POST", body: JSON.stringify(question) })).json();
}

/** @returns {Promise<Outline>} */
export async function fetchOutline() {
  return (await request("outline")).json();
}

/**
 * Runs the commands, and moves the machine on to the present.
 * @param {Command[]} commands
 * @param {number} since The serial of the last sample that the page has.
 * @param {number | null} pad The blend to read.
 * @returns {Promise<Frame>}
 */
export const fetchFrame = (commands, since, pad) => ask("frame", { commands, since, pad });

/**
 * @param {number} layer @param {string[]} folded The groups to draw as one box each.
 * @param {number[] | null} map For a map, its panel's width and height.
 */
export async function fetchGraph(layer, folded, map) {
  const text = await ask("graph", { layer, folded, map });
  return /** @type {SVGSVGElement} */ (new DOMParser().parseFromString(text, "image/svg+xml").querySelector("svg"));
}

/**
 * A blend's weights all over its pad, in rows from the top. There are none if a save has removed it.
 * @param {number} pad @returns {Promise<number[][][] | null>}
 */
export const fetchField = (pad) => ask("field", pad);

/** @param {string} name @returns {Promise<ClipDetails>} */
export const fetchClip = (name) => ask("clip", name);

/** @param {string} name @param {number} phase @returns {Promise<Pose | null>} */
export const fetchClipPose = (name, phase) => ask("clip/pose", [name, phase]);

/** Starts the review of this save, or says how far it has come. @returns {Promise<Review>} */
export const fetchReview = () => ask("review", null);

/** @param {number} version @param {number} finding @returns {Promise<Replay>} */
export const fetchReplay = (version, finding) => ask("replay", [version, finding]);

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
