// The loop: send what the user did, get a frame back, and let each panel show it.

/** @import {Command, Frame, Outline} from "./protocol.js" */
import { Blends } from "./blends.js";
import { Clips } from "./clips.js";
import { byId, counted } from "./dom.js";
import { Exits } from "./exits.js";
import { Graph } from "./graph.js";
import { Inputs } from "./inputs.js";
import { showPlaying } from "./playing.js";
import { Refusal, fetchFrame, fetchOutline } from "./protocol.js";
import { Reel } from "./reel.js";
import { showErrors, showNotice, showOffline, showWarnings } from "./reports.js";
import { Review } from "./review.js";
import { Stage } from "./stage.js";
import { Tabs } from "./tabs.js";
import { Timeline } from "./timeline.js";
import { Transport } from "./transport.js";

const PAUSED_POLL_MS = 200;
const RETRY_MS = 1000;
const COMMANDS_PER_REQUEST = 64;

/** @type {Command[]} */
const queue = [];
/** Whether the user has done something since this frame was asked for. */
let isStirred = false;
let endRest = () => {};

function wake() {
  isStirred = true;
  endRest();
}

/** @param {Command} command */
function send(command) {
  queue.push(command);
  wake();
}

const stage = new Stage();
const inputs = new Inputs(send);
const tabs = new Tabs(wake);
const graph = new Graph(send, wake);
const blends = new Blends(send, wake);
const clips = new Clips(wake);
const review = new Review(wake);
const reel = new Reel(wake);
const exits = new Exits(send);
const timeline = new Timeline(send);
const transport = new Transport(send, () => timeline.previousTime());

/** @type {Outline | null} */
let outline = null;

async function load() {
  const next = await fetchOutline();
  await stage.load(next);
  for (const panel of [inputs, graph, blends, clips, review, timeline]) panel.load(next);
  tabs.offer("blends", next.pads.length > 0);
  tabs.offer("clips", next.shelf.length > 0);
  tabs.offer("review", next.parents.length > 0);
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
  isStirred = false;
  const pad = tabs.current === "blends" ? blends.shown : null;
  const frame = await fetchFrame(queue.splice(0, COMMANDS_PER_REQUEST), timeline.lastSerial(), pad);
  if (frame.version !== outline?.version) {
    await load();
    return 0;
  }
  showErrors(frame.errors);
  // A control would jump back if it were given a value from before its latest command.
  if (queue.length === 0) inputs.show(frame.values);
  for (const panel of [graph, timeline, transport]) panel.show(frame);
  exits.show(outline, frame, graph.layer);
  showPlaying(outline, frame);
  await Promise.all([blends.show(frame, pad), showPose(frame), review.poll(outline)]);
  if (tabs.current === "clips") clips.show(reel.phase);
  return (reel.film ? reel.isPlaying : !frame.paused) ? 0 : PAUSED_POLL_MS;
}

/** The machine's pose, unless a clip or a finding has the stage. @param {Frame} frame */
async function showPose({ pose, version, time, values }) {
  const film = { clips: clips.film, review: review.film }[tabs.current] ?? null;
  reel.load(film);
  byId("stage").classList.toggle("borrowed", !!film);
  if (!film) return stage.show(pose, [version, time, values].join(), null);
  const shown = await reel.advance();
  stage.show(shown, JSON.stringify(shown), film.joint ?? null);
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
  if (rest > 0 && queue.length === 0 && !isStirred) {
    await new Promise((resolve) => {
      endRest = () => resolve(null);
      setTimeout(endRest, rest);
    });
  }
  await new Promise(requestAnimationFrame);
}
