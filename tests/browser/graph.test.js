// The graph of a machine as games have it, in a window of 1280 by 720.

import assert from "node:assert/strict";
import { test } from "node:test";
import { visit } from "./visit.js";

const { page, original, see, press, box, boxes, settle, save, pause } =
  await visit("tests/browser/third-person.anim_fsm.ron");

/** @param {number} count */
const seeStates = (count) =>
  page.waitForFunction((count) => document.querySelectorAll(".state").length === count, count);

test("every state is in view with a name that can be read, and the page does not scroll", async () => {
  await pause();
  await see(".state.current", "Idle");
  const [panel, names] = [await box("#graph"), await boxes(".state text")];
  assert.equal(names.length, 18);
  for (const { left, right, top, bottom, height } of names) {
    assert.ok(height >= 12, `a name is ${height} pixels high`);
    assert.ok(left > panel.x && right < panel.x + panel.width && top > panel.y && bottom < panel.y + panel.height);
  }
  const size = await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]);
  assert.deepEqual(size, [1280, 720]);
});

test("labels give way when zoomed out, and never cover a state or each other", async () => {
  const labels = async () => {
    await settle();
    const [shown, states] = [await boxes(".tag.shown rect"), await boxes(".state .box")];
    for (const [index, a] of shown.entries()) {
      const isUnder = (/** @type {DOMRect} */ b) =>
        a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
      assert.ok(![...states, ...shown.slice(0, index)].some(isUnder));
    }
    return shown.length;
  };
  const far = await labels();
  const panel = await box("#graph");
  for (const { left, right } of await boxes(".tag.shown rect")) assert.ok(left >= panel.x && right <= panel.x + panel.width);
  await page.locator("#graph").hover({ position: { x: 5, y: 5 } });
  await page.mouse.wheel(0, -1000);
  const near = await labels();
  assert.ok(far < 12 && near > 20, `${far} and then ${near}`);
  await press("Fit");
});

test("a group folds into one box, which lights for its members and outlasts a save", async () => {
  await press("Fold Ground");
  await see(".folded.current", "Ground");
  await seeStates(7);
  await press("jump");
  await press("Step");
  await see(".state.current", "JumpStart");
  await page.locator('.arrow.taken [data-transition="8"]').waitFor({ state: "attached" });

  await save(original.replaceAll('"Flinch"', '"Stagger"'));
  await see(".state", "Stagger");
  await seeStates(7);
  await press("Unfold Ground");
  await seeStates(18);
});

test("Fold leaves open only the groups that are playing, and the full drawing folds too", async () => {
  await press("Fold");
  await seeStates(5);
  await press("Map");
  await see(".transition", "0.05 s");
  await see(".folded", "11 states");
  await press("Unfold");
  await seeStates(18);
});

test("a graph too large to read follows its current state", async () => {
  await see("#follow[aria-pressed=true]", "Follow");
  await page.getByRole("checkbox", { name: "in_water" }).check();
  await press("Step");
  await see(".state.current", "Tread");
  await settle();
  const [state, panel] = [await box(".state.current"), await box("#graph")];
  assert.ok(state.height > 20);
  assert.ok(Math.abs(state.y + state.height / 2 - panel.y - panel.height / 2) < 2);
});
