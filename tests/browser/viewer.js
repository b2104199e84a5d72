// Starts Chromium, and `bitanim view`.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

export function launch() {
  return chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: [
      // WebGL in software, for machines with no GPU.
      "--use-angle=swiftshader",
      "--enable-unsafe-swiftshader",
      "--disable-gpu-compositing",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
    ],
  });
}

/** @param {string} definition */
export async function serve(definition) {
  const server = spawn(process.env.BITANIM ?? "bitanim", ["view", definition, "--port", "0"]);
  // However the tests end, the server goes with them.
  process.on("exit", () => server.kill());
  let log = "";
  server.stderr.on("data", (text) => (log += text));
  const [url] = await Promise.race([
    once(createInterface(server.stdout), "line"),
    once(server, "close").then(() => Promise.reject(new Error(`the server stopped:\n${log}`))),
  ]);
  return { url: String(url), stop: () => server.kill() };
}
