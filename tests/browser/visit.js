// A page open on a definition, as a designer would have it. A file's tests share one, and run in order.

import assert from "node:assert/strict";
import { copyFile, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { after, afterEach } from "node:test";
import { launch, serve } from "./viewer.js";

const repository = new URL("../../", import.meta.url);

/** Serves a copy of a definition, beside the sample character. @param {string} path From the repository's root. */
export async function visit(path) {
  const original = await readFile(new URL(path, repository), "utf8");
  const folder = await mkdtemp(join(tmpdir(), "bitanim-"));
  const file = join(folder, basename(path));
  await copyFile(new URL("examples/character/hero.glb", repository), join(folder, "hero.glb"));
  await writeFile(file, original);

  const server = await serve(file);
  const browser = await launch();
  const viewport = { width: 1280, height: 720 };
  const page = await browser.newPage({ viewport, permissions: ["clipboard-read", "clipboard-write"] });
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
  const see = (selector, hasText) => page.locator(selector, { hasText }).filter({ visible: true }).first().waitFor();
  /** @param {string} name */
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  /** @param {string} selector */
  const box = async (selector) => /** @type {DOMRect} */ (await page.locator(selector).boundingBox());
  /** @param {string} selector @returns {Promise<DOMRect[]>} */
  const boxes = (selector) =>
    page.locator(selector).evaluateAll((all) => all.map((element) => element.getBoundingClientRect().toJSON()));
  /** Waits until whatever was asked for has been drawn. */
  const settle = async () => {
    for (let frame = 0; frame < 3; frame++) await page.waitForResponse(/frame$/);
  };
  await page.goto(server.url);
  return {
    page,
    original,
    see,
    press,
    box,
    boxes,
    settle,
    save: (/** @type {string} */ text) => writeFile(file, text),
    openTab: (/** @type {string} */ name) => page.getByRole("tab", { name }).click(),
    async pause() {
      await see("#status", "Watching");
      await press("Pause");
      await see("#pause", "Resume");
    },
    /** The character alone. */
    async picture() {
      await settle();
      const { x, y, width, height } = await box("#scene");
      return page.screenshot({ clip: { x, y: y + 70, width, height: height - 150 } });
    },
  };
}
