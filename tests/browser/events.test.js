// Where the timeline writes the names of events.

import assert from "node:assert/strict";
import { test } from "node:test";
import { flags } from "../../crates/cli/src/view/page/events.js";

/** Each event's row and left edge, at 100 pixels a second and 60 a name. @param {[number, string][]} events */
function placed(events) {
  const samples = events.map(([time, name]) => ({ serial: 0, time, weights: [], events: [{ name, strength: 1 }] }));
  const all = flags(samples, (time) => 100 * time, () => 60, 1000, 2);
  return all.map(({ row, left }) => (row === null ? null : [row, left]));
}

test("a run of one event is named once", () => {
  assert.deepEqual(placed([[1, "step"], [2, "step"], [3, "step"], [6, "step"]]), [[0, 104], null, null, [0, 604]]);
});

test("close names take a row each, and one that finds no room is named when it next comes", () => {
  assert.deepEqual(placed([[1, "a"], [1.25, "b"], [1.5, "c"], [2, "c"]]), [[0, 104], [1, 129], null, [0, 204]]);
});

test("a name at the right edge goes to the left of its tick", () => {
  assert.deepEqual(placed([[10, "hit"]]), [[0, 936]]);
});
