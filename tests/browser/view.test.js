// The viewer's page, used as a designer would. The tests share one page, and run in order.

import assert from "node:assert/strict";
import { copyFile, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { launch, serve } from "./viewer.js";

const sample = new URL("../../examples/character/", import.meta.url);
const original = await readFile(new URL("locomotion.anim_fsm.ron", sample), "utf8");
const folder = await mkdtemp(join(tmpdir(), "bitanim-"));
const file = join(folder, "locomotion.anim_fsm.ron");
await copyFile(new URL("hero.glb", sample), join(folder, "hero.glb"));
await writeFile(file, original);

const server = await serve(file);
const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1100, height: 640 } });
page.setDefaultTimeout(60_000);

/** Errors in the page, breaches of its security policy, and requests to anywhere else. @type {string[]} */
const troubles = [];
page.on("pageerror", (error) => troubles.push(`${error}`));
page.on("console", (message) => {
  if (message.type() === "error" || message.text().includes("INVALID")) troubles.push(message.text());
});
page.on("request", (request) => request.url().startsWith(server.url) || troubles.push(request.url()));
afterEach(() => assert.deepEqual(troubles.splice(0), []));
after(async () => {
  await browser.close();
  server.stop();
  await rm(folder, { recursive: true });
});

/** @param {string} selector @param {string | RegExp} hasText */
const see = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
/** @param {string} name */
const press = (name) => page.getByRole("button", { name, exact: true }).click();

/** The character alone, once whatever was asked for has been drawn. */
async function picture() {
  for (let frame = 0; frame < 2; frame++) await page.waitForResponse(/frame$/);
  const { x, y, width, height } = /** @type {DOMRect} */ (await page.locator("#scene").boundingBox());
  return page.screenshot({ clip: { x, y: y + 70, width, height: height - 150 } });
}

async function pause() {
  await press("Pause");
  await see("#pause", "Resume");
}

test("the speed slider lights up Walk, and the picture changes", async () => {
  await page.goto(server.url);
  await see(".state.current", "Idle");
  await pause();
  await see(".check:not(.holds)", "speed > 0.2");
  const idle = await picture();
  assert.ok(idle.equals(await picture()), "a paused picture should be still");

  await page.getByRole("slider", { name: "speed" }).fill("1.5");
  await see(".exit.open", "Walk");
  await press("Step");
  await see(".transition.fading", "speed > 0.2");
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
  await writeFile(file, original.replace("threshold: 2.8", "threshold: 6.5"));
  await see("#graph .transition", "speed > 6.5");
  assert.equal(await page.locator("#notice").textContent(), "Reloaded");
  await see(".state.current", "Walk");
  assert.equal(await page.getByRole("slider", { name: "speed" }).inputValue(), "1.5");
});

test("a broken save shows the error, and the machine runs on until it is mended", async () => {
  await writeFile(file, original.replace('clip: "run"', 'clip: "rnu"'));
  await see("#errors", /rnu[^]*locomotion\.anim_fsm\.ron:9:/);
  await press("attack");
  await press("Step");
  await see(".state.current", "Attack");
  await writeFile(file, original);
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
  await writeFile(file, text);
  for (const panel of ["#parameters", "#current", "#layers", "#playing", "#graph"]) await see(panel, hostile);
  await see("#notice", "speed: the parameter is gone");
  assert.equal(await page.locator(".frames i:visible").count(), 6);

  await writeFile(file, text.replace('initial_state: "C"', `initial_state: ${name}`));
  await see("#errors", "<img src=x");
  assert.equal(await page.locator("img:not(header > img), body script").count(), 0);
  assert.equal(await page.title(), "locomotion.anim_fsm.ron · bitanim");
});

test("a graph too large to read follows its current state", async () => {
  const names = Array.from({ length: 40 }, (_, index) => `State${index}`);
  const states = names.map((name) => `(name: "${name}")`);
  const chain = names.slice(1).map(
    (to, index) => `(from: "${names[index]}", to: "${to}", conditions: [Trigger(param: "next")])`,
  );
  await writeFile(file, `(initial_state: "State0", states: [${states}], transitions: [${chain}])`);
  await see("#follow[aria-pressed=true]", "Follow");
  await press("next");
  await press("Step");
  await see(".state.current", "State1");
  const [state, panel] = await Promise.all(
    [".state.current", "#graph"].map((selector) => page.locator(selector).boundingBox()),
  );
  assert.ok(state && panel && state.height > 20);
  assert.ok(Math.abs(state.y + state.height / 2 - panel.y - panel.height / 2) < 2);
});
