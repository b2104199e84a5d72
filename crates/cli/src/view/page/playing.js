// The clips that are playing: a corner of the stage, or all of it if there is no character.

/** @import {Frame, LayerFrame, Outline} from "./protocol.js" */
import { byId, fill, make, stateColour } from "./dom.js";

/** A longer sprite clip is shown a page at a time. */
const FRAMES_SHOWN = 32;

/** @param {Outline} outline @param {Frame} frame */
export function showPlaying(outline, { layers }) {
  const data = [outline.version, layers.map(({ clips, weight }) => [clips, weight])];
  fill(byId("playing"), data, () => {
    const rows = layers.flatMap(({ clips, weight }, layer) =>
      clips
        .filter((clip) => clip.weight > 0)
        .map((clip) => row(outline, clip, weight, stateColour(layer, clip.state))),
    );
    return rows.length ? rows : [make("p", { className: "hint" }, "No clip is playing.")];
  });
}

/**
 * @param {Outline} outline @param {LayerFrame["clips"][0]} playing
 * @param {number} layerWeight @param {string} colour
 */
function row(outline, { clip, time, weight, frame }, layerWeight, colour) {
  const { name, start, duration, frames } = outline.clips[clip];
  const figures = `${time.toFixed(2)} s · ${Math.round(weight * layerWeight * 100)}%`;
  const element = make(
    "div",
    { className: "clip" },
    make("div", {}, make("b", {}, name || `clip ${clip}`), make("small", {}, figures)),
    make("div", { className: "progress" }),
  );
  if (frame !== null) element.append(strip(frame, frames || frame + 1));
  element.style.setProperty("--colour", colour);
  element.style.setProperty("--phase", `${duration ? (time - start) / duration : 1}`);
  return element;
}

/** @param {number} shown @param {number} count */
function strip(shown, count) {
  const first = shown - (shown % FRAMES_SHOWN);
  const cells = Array.from({ length: Math.min(FRAMES_SHOWN, count - first) }, (_, index) =>
    make("i", { className: first + index === shown ? "shown" : "" }, `${first + index}`),
  );
  return make("div", { className: "frames" }, ...cells);
}
