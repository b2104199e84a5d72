// The pad, the clip browser and the findings.

import assert from "node:assert/strict";
import { test } from "node:test";
import { visit } from "./visit.js";

const { page, original, see, press, box, boxes, settle, save, pause, picture, openTab } =
  await visit("tests/browser/tools.anim_fsm.ron");

/**
 * Where a place of the blend is on the screen.
 * @param {number} x @param {number} y @returns {Promise<[number, number]>}
 */
async function onPad(x, y) {
  const [origin, up, right] = await boxes(".point");
  return [origin.x + ((right.x - origin.x) * x) / 2, origin.y + ((up.y - origin.y) * y) / 2];
}

/** @param {string} clip @param {number} percent */
const seeWeight = (clip, percent) => see(".point span", new RegExp(`^${clip}.*?(?<!\\d)${percent}%$`));

/** @param {string} what */
async function copy(what) {
  await press(`Copy the ${what}`);
  await see(`[aria-label="Copy the ${what}"]`, "Copied");
  return page.evaluate(() => navigator.clipboard.readText());
}

test("dragging the pad sets both parameters, and its weights are those that play", async () => {
  await pause();
  await openTab("Blends");
  await seeWeight("idle", 100);
  await page.mouse.move(...(await onPad(0, 0)));
  await page.mouse.down();
  await page.mouse.move(...(await onPad(0.5, 1)), { steps: 3 });
  await page.mouse.up();
  for (const [clip, percent] of Object.entries({ idle: 25, walk: 50, crouch: 25 })) await seeWeight(clip, percent);
  assert.equal(await page.getByRole("spinbutton", { name: "side" }).inputValue(), "0.5");

  await page.getByRole("checkbox", { name: "moving" }).check();
  await press("Play Move");
  await press("Resume");
  await see("#playing .clip", /^walk.*50%$/);
  await pause();
});

test("a press near a point lands on it, and the arrow keys nudge", async () => {
  await page.mouse.click(...(await onPad(0.03, 1.97)));
  await seeWeight("walk", 100);
  await page.keyboard.press("ArrowDown");
  await see("#pad-reading", "ahead 1.95");
});

test("the clip browser scrubs a clip by phase, with its events, markers and feet", async () => {
  await openTab("Clips");
  await press("walk");
  await press("footstep at 0.500");
  await see("#reel-clock", "0.500");
  const halfway = await picture();
  await press("left at 0.250");
  await see("#reel-clock", "0.250");
  assert.ok(!halfway.equals(await picture()));
  await page.getByRole("slider", { name: "Phase" }).fill("0.5");
  assert.ok(halfway.equals(await picture()));

  await see("#lanes", /Left foot.*Right foot/);
  assert.ok((await page.locator(".stretch").count()) >= 2);
  const { x, y, width } = await box("#playhead");
  await page.mouse.click(x + 0.9 * width, y + 25);
  await see("#reel-clock", /^0\.(899|900|901)$/);
});

test("the lines that it gives compile where it says they go", async () => {
  await page.getByRole("searchbox").fill("ATT");
  assert.equal(await page.locator("#clip-list button:visible").count(), 1);
  await press("attack");
  await see("#clip-name", "attack");
  await page.getByRole("slider", { name: "Phase" }).fill("0.48");
  await page.locator("#event-name").fill('say "ha"');
  await see("#snippets", String.raw`\"ha\"", at: 0.48`);
  const [event, state] = [await copy("event"), await copy("state")];
  assert.equal(event, String.raw`(name: "attack", events: [(name: "say \"ha\"", at: 0.48)]),`);

  await page.getByRole("searchbox").fill("");
  await press("run");
  await see("#clip-name", "run");
  const steps = await copy("steps");
  await save(original.replace("clips: [", `clips: [${event}${steps}`).replace("states: [", `states: [${state}`));
  await see("#lanes .cue", "footstep");
  await press("attack");
  await see("#lanes .cue", 'say "ha"');
  await save(original);
  await page.locator("#lanes .cue").waitFor({ state: "detached" });
});

test("a finding replays its moment when it is clicked, and goes when a save mends it", async () => {
  await openTab("Review");
  const cut = page.locator(".finding", { hasText: "Run → Idle" });
  await cut.click();
  await see("#reel-title", "pop: Run → Idle");
  await page.getByRole("button", { name: /^pop at/ }).click();
  const spot = async () => {
    await settle();
    return box("#spot");
  };
  const [after, jerked] = [await spot(), await picture()];
  await page.keyboard.press("ArrowLeft");
  assert.ok(!jerked.equals(await picture()));
  const before = await spot();
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  const later = await spot();
  /** @param {DOMRect} a @param {DOMRect} b */
  const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
  assert.ok(distance(before, after) > 5 * distance(after, later) + 2, "the joint should jump into the moment");

  await save(original.replace('"Run", to: "Idle",', '"Run", to: "Idle", blend_duration: 0.3,'));
  await cut.waitFor({ state: "detached" });
  await see("#clock", /s$/);
});
