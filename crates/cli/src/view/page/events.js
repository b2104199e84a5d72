// Where the names of events go on the timeline. A name is written whole, or not at all.

/** @import {Sample} from "./protocol.js" */

/** An event that comes again within this many seconds is one run, and only its first is named. */
const RUN_SECONDS = 1.6;
const GAP = 8;

/**
 * @typedef {object} Flag
 * @property {string} name
 * @property {number} x
 * @property {number} strength
 * @property {number | null} row Where its name goes, from the top, if anywhere.
 * @property {number} left Where its name starts.
 */

/**
 * @param {Sample[]} samples @param {(time: number) => number} xOf
 * @param {(name: string) => number} widthOf @param {number} right The edge that names stay inside.
 * @param {number} rows Earlier names take the upper ones, so that a later pole passes under them.
 * @returns {Flag[]}
 */
export function flags(samples, xOf, widthOf, right, rows) {
  /** @type {Map<string, number>} */
  const lastNamed = new Map();
  const ends = Array(rows).fill(-Infinity);
  return samples.flatMap(({ time, events }) =>
    events.map(({ name, strength }) => {
      const x = xOf(time);
      const width = widthOf(name);
      const left = x + 4 + width > right ? x - 4 - width : x + 4;
      const isInRun = time - (lastNamed.get(name) ?? -Infinity) < RUN_SECONDS;
      const row = isInRun ? -1 : ends.findIndex((end) => end + GAP <= left);
      if (row >= 0) ends[row] = left + width;
      if (row >= 0 || isInRun) lastNamed.set(name, time);
      return { name, x, strength, row: row < 0 ? null : row, left };
    }),
  );
}
