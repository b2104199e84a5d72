// Vectors of three numbers, and column-major matrices of sixteen.

/** @typedef {number[]} Vector @typedef {number[]} Matrix */

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** `a` plus `b` that many times. @param {Vector} a @param {Vector} b */
export const add = (a, b, times = 1) => a.map((value, axis) => value + b[axis] * times);

/** @param {Vector} vector @param {number} factor */
export const scaled = (vector, factor) => vector.map((value) => value * factor);

/** @param {Vector} vector */
export const unit = (vector) => scaled(vector, 1 / (Math.hypot(...vector) || 1));

/** @param {Vector} a @param {Vector} b */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @param {Vector} a @param {Vector} b */
export const cross = ([ax, ay, az], [bx, by, bz]) =>
  [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx];

/** An axis, or at 3 the origin. @param {Matrix} matrix @param {number} index */
export const column = (matrix, index) => matrix.slice(4 * index, 4 * index + 3);

/** @param {Matrix} m */
export const isMirrored = (m) => dot(cross(column(m, 0), column(m, 1)), column(m, 2)) < 0;

/** @param {Matrix} a @param {Matrix} b */
export function multiply(a, b) {
  return IDENTITY.map((_, at) => {
    const [r, c] = [at % 4, at - (at % 4)];
    return a[r] * b[c] + a[r + 4] * b[c + 1] + a[r + 8] * b[c + 2] + a[r + 12] * b[c + 3];
  });
}

/** @param {Matrix} m @param {Vector} point */
export const transform = (m, [x, y, z]) =>
  [0, 1, 2].map((r) => m[r] * x + m[r + 4] * y + m[r + 8] * z + m[r + 12]);

/** A turn about +Y. @param {number} angle */
export function yawed(angle) {
  const [sine, cosine] = [Math.sin(angle), Math.cos(angle)];
  return [cosine, 0, -sine, 0, 0, 1, 0, 0, sine, 0, cosine, 0, 0, 0, 0, 1];
}

/** Two unit vectors across a direction: one level, and one upward. @param {Vector} direction */
export function across(direction) {
  const right = unit(cross(Math.abs(direction[1]) > 0.9999 ? [0, 0, 1] : [0, 1, 0], direction));
  return [right, cross(direction, right)];
}

/** The view from `eye`, with the unit vector `back` behind it. @param {Vector} eye @param {Vector} back */
export function viewFrom(eye, back) {
  const axes = [...across(back), back];
  const rotation = [0, 1, 2].flatMap((index) => [...axes.map((axis) => axis[index]), 0]);
  return [...rotation, ...axes.map((axis) => -dot(axis, eye)), 1];
}

/** @param {number} slope Of the view's top edge. @param {number} aspect @param {number} near @param {number} far */
export function perspective(slope, aspect, near, far) {
  const [z, w] = [(far + near) / (near - far), (2 * far * near) / (near - far)];
  return [1 / slope / aspect, 0, 0, 0, 0, 1 / slope, 0, 0, 0, 0, z, -1, 0, 0, w, 0];
}

/** A box around the eye. @param {number} reach To each side. @param {number} depth To the front and back. */
export function orthographic(reach, depth) {
  return [1 / reach, 0, 0, 0, 0, 1 / reach, 0, 0, 0, 0, -1 / depth, 0, 0, 0, 0, 1];
}

/** @typedef {{centre: Vector, radius: number, bottom: number}} Bounds */

/** A sphere around the points, and their lowest height. @param {Vector[]} points @returns {Bounds} */
export function boundsOf(points) {
  const finite = points.filter((point) => point.every(Number.isFinite));
  const corner = (/** @type {typeof Math.min} */ pick) =>
    finite.reduce((a, b) => a.map((value, axis) => pick(value, b[axis])), finite[0] ?? [0, 0, 0]);
  const [low, high] = [corner(Math.min), corner(Math.max)];
  const centre = scaled(add(low, high), 0.5);
  const radius = finite.reduce((most, p) => Math.max(most, Math.hypot(...add(p, centre, -1))), 0);
  return { centre, radius: radius || 1, bottom: low[1] };
}
