// What can stand on the stage: a scene's meshes, or its skeleton.

/** @import {Bounds, Matrix, Vector} from "./math.js" */
/** @import {Outline, Part, Pose, Scene} from "./protocol.js" */
import { across, add, boundsOf, column, scaled, transform, unit } from "./math.js";

/**
 * @typedef {object} Figure
 * @property {Part[]} parts
 * @property {Scene["images"]} images
 * @property {(pose: Pose) => Matrix[]} bones The matrices that move its vertices.
 */

export const INFLUENCES = 8;
const VERTICES_MEASURED = 4000;
/** How many radii a figure may stray before the camera goes with it. */
const LEASH = 0.45;
const BONE_COLOUR = [0.62, 0.7, 0.85, 1];
const JOINT_COLOUR = [0.1, 0.45, 1, 1];

/** @param {Scene} scene @returns {Figure} */
export function meshFigure({ parts, images }) {
  return {
    parts: parts.toSorted((a, b) => Number(a.material.blended) - Number(b.material.blended)),
    images,
    bones: (pose) => pose.bones,
  };
}

/**
 * A knob at each joint, and a spike to it from its parent. A last joint has a spike too, or its
 * turning would not show: to its tip, or else along its own +Y.
 * @param {Outline["parents"]} parents @param {Outline["tips"]} tips
 * @returns {Figure}
 */
export function skeletonFigure(parents, tips) {
  const ends = new Map(tips);
  const inner = new Set(parents);
  const leaves = [...parents.keys()].filter((joint) => !inner.has(joint));
  const spikes = parents.length + leaves.length;
  return {
    parts: [diamonds(spikes, 0, 0.15, BONE_COLOUR), diamonds(parents.length, spikes, 0.5, JOINT_COLOUR)],
    images: [],
    bones({ joints }) {
      const points = joints.map((joint) => column(joint, 3));
      const { radius } = boundsOf(points);
      const starts = parents.map((parent, joint) => points[parent ?? joint]);
      const lengths = points.map((point, joint) => Math.hypot(...add(point, starts[joint], -1)));
      const widths = lengths.map((length) => Math.min(length * 0.14, radius * 0.04));
      const tip = (/** @type {number} */ joint) => {
        const end = ends.get(joint);
        if (end) return transform(joints[joint], end);
        const length = Math.min(lengths[joint] * 0.6 || Infinity, radius * (leaves.length > 1 ? 0.2 : 1));
        return add(points[joint], unit(column(joints[joint], 1)), length);
      };
      const knob = (/** @type {Vector} */ point, /** @type {number} */ size) =>
        stretched(add(point, [0, -size, 0]), add(point, [0, size, 0]), size);
      return [
        ...points.map((point, joint) => stretched(starts[joint], point, widths[joint])),
        ...leaves.map((joint) => stretched(points[joint], tip(joint), widths[joint] || radius * 0.04)),
        ...points.map((point, joint) => knob(point, Math.max(widths[joint], radius * 0.01))),
      ];
    },
  };
}

/** Takes the unit of +Z to a line. @param {Vector} from @param {Vector} to @param {number} width */
function stretched(from, to, width) {
  const line = add(to, from, -1);
  const [right, up] = across(unit(line));
  return [...scaled(right, width), 0, ...scaled(up, width), 0, ...line, 0, ...from, 1];
}

/**
 * Octahedra along +Z, each on a bone of its own.
 * @param {number} count @param {number} firstBone @param {number} waist @param {number[]} color
 * @returns {Part}
 */
function diamonds(count, firstBone, waist, color) {
  const corners = [0, 0, 0, 0, 0, 1, 1, 0, waist, 0, 1, waist, -1, 0, waist, 0, -1, waist];
  const faces = [2, 3, 4, 5].flatMap((at) => [0, 2 + ((at - 1) % 4), at, 1, at, 2 + ((at - 1) % 4)]);
  const floats = (/** @type {number} */ each, /** @type {(at: number) => number} */ value) =>
    Float32Array.from({ length: count * each }, (_, at) => value(at));
  const none = new Float32Array();
  return {
    positions: floats(18, (at) => corners[at % 18]),
    indices: Uint32Array.from(floats(24, (at) => faces[at % 24] + 6 * Math.floor(at / 24))),
    bones: floats(6 * INFLUENCES, (at) => Math.floor(at / (6 * INFLUENCES))),
    weights: floats(6 * INFLUENCES, (at) => Number(at % INFLUENCES === 0)),
    normals: none,
    colors: none,
    uvs: none,
    firstBone,
    targets: [],
    firstMorph: null,
    material: { color, emissive: [0, 0, 0], roughness: 0.6, cutoff: 0, blended: false, doubleSided: true, texture: null },
  };
}

/** @typedef {Bounds & {middle: Vector}} Framing A figure's bounds, and where its joints then were. */

/** From a sample of its vertices. @param {Figure} figure @param {Pose} pose @returns {Framing} */
export function measure(figure, pose) {
  const matrices = figure.bones(pose);
  const bounds = boundsOf(figure.parts.flatMap((part) => {
    const count = part.positions.length / 3;
    const stride = Math.ceil(count / VERTICES_MEASURED);
    const length = Math.floor(count / stride);
    return Array.from({ length }, (_, index) => skinned(part, index * stride, matrices));
  }));
  return { ...bounds, middle: middleOf(pose) };
}

/**
 * The same bounds, drawn along by a pose that has walked or climbed out of them.
 * @param {Framing} framing @param {Pose} pose
 */
export function leashed(framing, pose) {
  const [x, y, z] = add(middleOf(pose), framing.middle, -1);
  const slack = LEASH * framing.radius;
  const pull = Math.max(1 - slack / Math.hypot(x, z), 0) || 0;
  return { ...framing, centre: add(framing.centre, [x * pull, Math.max(y - slack, 0) || 0, z * pull]) };
}

/** Each coordinate's median, which a root that stays behind does not sway. @param {Pose} pose */
function middleOf({ joints }) {
  return [12, 13, 14].map((at) => joints.map((joint) => joint[at]).sort((a, b) => a - b)[joints.length >> 1] ?? 0);
}

/** @param {Part} part @param {number} vertex @param {Matrix[]} matrices */
function skinned({ positions, bones, weights, firstBone }, vertex, matrices) {
  const point = [...positions.subarray(3 * vertex, 3 * vertex + 3)];
  if (weights.length === 0) return transform(matrices[firstBone], point);
  let sum = [0, 0, 0];
  for (let at = vertex * INFLUENCES; at < (vertex + 1) * INFLUENCES; at++) {
    if (weights[at]) sum = add(sum, transform(matrices[firstBone + bones[at]], point), weights[at]);
  }
  return sum;
}
