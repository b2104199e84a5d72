// The running machine: its controls, its timeline, and saves.

import assert from "node:assert/strict";
import { test } from "node:test";
import { visit } from "./visit.js";

const { page, original, see, press, save, pause, picture, openTab } =
  await visit("examples/character/locomotion.anim_fsm.ron");

test("the speed slider lights up Walk, and the picture changes", async () => {
  await see(".state.current", "Idle");
  await pause();
  await see(".check:not(.holds)", "speed > 0.2");
  const idle = await picture();
  assert.ok(idle.equals(await picture()), "a paused picture should be still");

  await page.getByRole("slider", { name: "speed" }).fill("1.5");
  await see(".exit.open", "Walk");
  await press("Step");
  await see(".arrow.taken", "speed > 0.2");
  await press("Resume");
  await see(".state.current.heavy", "Walk");
  await pause();
  assert.ok(!idle.equals(await picture()), "the character should have moved");
});

test("dragging orbits the camera, and Skeleton shows the bones", async () => {
  const front = await picture();
  await page.locator("#scene").dragTo(page.locator("#scene"), { targetPosition: { x: 20, y: 200 } });
  const side = await picture();
  assert.ok(!front.equals(side));
  await press("Skeleton");
  assert.ok(!side.equals(await picture()));
  await press("Skeleton");
});

test("the timeline goes back, and a clicked state plays from there", async () => {
  await press("Restart");
  await see("#clock", /^0\.00 s$/);
  await page.getByRole("slider", { name: "speed" }).fill("1");
  await press("Step");
  await see(".state.current", "Walk");
  await page.locator("#timeline").click({ position: { x: 80, y: 30 } });
  await see("#clock", /^0\.00 s$/);
  await see(".state.current", "Idle");
  await page.locator(".state", { hasText: "Jump" }).click();
  await press("Step");
  await see("#current", "Jump");
  await press("Finish");
  await see(".exit.open", "Idle");
  await page.getByRole("slider", { name: "speed" }).fill("1.5");
  await press("Step");
  await press("Step");
  await see("#current", "Walk");
});

test("a save is reloaded, and keeps the state and the parameters", async () => {
  await save(original.replace("threshold: 2.8", "threshold: 6.5"));
  await see("#graph .arrow", "speed > 6.5");
  assert.equal(await page.locator("#notice").textContent(), "Reloaded");
  await see(".state.current", "Walk");
  assert.equal(await page.getByRole("slider", { name: "speed" }).inputValue(), "1.5");
});

test("a broken save shows the error, and the machine runs on until it is mended", async () => {
  await save(original.replace('clip: "run"', 'clip: "rnu"'));
  await see("#errors", /rnu[^]*locomotion\.anim_fsm\.ron:\d+:/);
  await press("attack");
  await press("Step");
  await see(".state.current", "Attack");
  await save(original);
  await page.locator("#errors").waitFor({ state: "hidden" });
});

test("a hostile name stays text, in a machine with no source", async () => {
  const hostile = `</text><img src=x onerror="document.title='run'"><script>x</script>`;
  const name = JSON.stringify(hostile);
  const text = `(
    clips: [(name: ${name}, duration: 1, frames: 6)],
    initial_state: ${name}, states: [(name: ${name}, clip: ${name}), (name: "B")],
    transitions: [(from: ${name}, to: "B", conditions: [BoolTrue(param: ${name})])],
    layers: [(name: ${name}, initial_state: "C", states: [(name: "C")])],
  )`;
  await save(text);
  for (const panel of ["#parameters", "#current", "#layers", "#playing", "#graph"]) await see(panel, hostile);
  await openTab("Clips");
  for (const panel of ["#clip-list", "#clip-name", "#reel-title"]) await see(panel, hostile);
  await see("#snippets", `clip: ${name}`);
  await openTab("Graph");
  await see("#notice", "speed: the parameter is gone");
  assert.equal(await page.locator(".frames i:visible").count(), 6);

  await save(text.replace('initial_state: "C"', `initial_state: ${name}`));
  await see("#errors", "<img src=x");
  assert.equal(await page.locator("img:not(header > img), body script").count(), 0);
  assert.equal(await page.title(), "locomotion.anim_fsm.ron · bitanim");
});
