// The loop: send what the user did, get a frame back, and let each panel show it.

/** @import {Command, Outline} from "./protocol.js" */
import { byId, counted } from "./dom.js";
import { Exits } from "./exits.js";
import { Graph } from "./graph.js";
import { Inputs } from "./inputs.js";
import { showPlaying } from "./playing.js";
import { Refusal, fetchFrame, fetchOutline } from "./protocol.js";
import { showErrors, showNotice, showOffline, showWarnings } from "./reports.js";
import { Stage } from "./stage.js";
import { Timeline } from "./timeline.js";
import { Transport } from "./transport.js";

const PAUSED_POLL_MS = 200;
const RETRY_MS = 1000;
const COMMANDS_PER_REQUEST = 64;

/** @type {Command[]} */
const queue = [];
let wake = () => {};

/** @param {Command} command */
function send(command) {
  queue.push(command);
  wake();
}

const stage = new Stage();
const inputs = new Inputs(send);
const graph = new Graph(send, () => wake());
const exits = new Exits(send);
const timeline = new Timeline(send);
const transport = new Transport(send, () => timeline.previousTime());

/** @type {Outline | null} */
let outline = null;

async function load() {
  const next = await fetchOutline();
  await stage.load(next);
  for (const panel of [inputs, graph, timeline]) panel.load(next);
  const states = next.layers.reduce((sum, layer) => sum + layer.states.length, 0);
  const transitions = next.layers.reduce((sum, layer) => sum + layer.transitions, 0);
  document.title = `${next.file} · bitanim`;
  byId("file").textContent = next.file;
  byId("summary").textContent = [
    counted(states, "state"),
    counted(transitions, "transition"),
    ...(next.parents.length ? [counted(next.parents.length, "joint")] : []),
  ].join(" · ");
  showWarnings(next.warnings);
  if (outline) showNotice("Reloaded", next.losses);
  outline = next;
}

/** Shows one frame, and says how many milliseconds may pass before the next. */
async function refresh() {
  const frame = await fetchFrame(queue.splice(0, COMMANDS_PER_REQUEST), timeline.lastSerial());
  if (frame.version !== outline?.version) {
    await load();
    return 0;
  }
  showErrors(frame.errors);
  // A control would jump back if it were given a value from before its latest command.
  if (queue.length === 0) inputs.show(frame.values);
  for (const panel of [stage, graph, timeline, transport]) panel.show(frame);
  exits.show(outline, frame, graph.layer);
  showPlaying(outline, frame);
  return frame.paused ? PAUSED_POLL_MS : 0;
}

/** @param {unknown} error */
function recover(error) {
  if (error instanceof Refusal) {
    showNotice("Refused", [error.message]);
    return PAUSED_POLL_MS;
  }
  console.error(error);
  queue.length = 0;
  showOffline();
  return RETRY_MS;
}

for (;;) {
  const rest = await refresh().catch(recover);
  if (rest > 0 && queue.length === 0) {
    await new Promise((resolve) => {
      wake = () => resolve(null);
      setTimeout(wake, rest);
    });
  }
  await new Promise(requestAnimationFrame);
}
