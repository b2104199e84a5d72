// Lines of RON about a clip, ready to paste into a definition.

/** @import {ClipDetails, Title} from "./protocol.js" */
/** @typedef {{purpose: string, place: string, text: string}} Snippet */

/** @param {string} text */
function quoted(text) {
  const escaped = text.replace(/["\\]/g, "\\$&").replace(/\p{Cc}/gu, (it) => `\\u{${it.charCodeAt(0).toString(16)}}`);
  return `"${escaped}"`;
}

/** @param {number} value @param {number} digits */
const rounded = (value, digits) => Number(value.toFixed(digits));

/** @param {string} name @param {number} at */
const cue = (name, at, more = "") => `(name: ${quoted(name)}, at: ${rounded(at, 3)}${more})`;

/**
 * @param {Title} title @param {ClipDetails} details
 * @param {string} event The name for an event at `phase`. @param {number} phase
 * @returns {Snippet[]}
 */
export function snippets({ name: clip, index }, { noted, events, measures }, event, phase) {
  const once = measures?.seam ? ", looping: false" : "";
  const name = clip.replace(/^.*[/|]/, "").replace(/(?:^|[\s_-]+)(.)/gu, (_, first) => first.toUpperCase());
  const motion = index === null ? `clip: ${quoted(clip)}` : `clip_index: ${index}`;
  const state = { purpose: "State", place: "states", text: `(name: ${quoted(name)}, ${motion}${once}),` };
  if (index !== null) return [state];

  // A clip has one entry at most, so what is added to that one comes without its brackets.
  const entry = (/** @type {string} */ fields) =>
    noted
      ? { place: "its entry in clips", text: `${fields},` }
      : { place: "clips", text: `(name: ${quoted(clip)}, ${fields}),` };
  const here = cue(event, phase);
  const added = events.length ? { place: "its events", text: `${here},` } : entry(`events: [${here}]`);
  const lines = [{ purpose: "Event", ...added }];

  const steps = (measures?.feet ?? []).flatMap(({ name, landings }) => landings.map((at) => ({ name, at })));
  if (steps.length > 0) {
    steps.sort((a, b) => a.at - b.at);
    const markers = steps.map(({ name, at }) => cue(name, at)).join(", ");
    const footsteps = steps.map(({ at }) => cue("footstep", at, ", min_strength: 0.3")).join(", ");
    lines.push({ purpose: "Steps", ...entry(`markers: [${markers}], events: [${footsteps}]`) });
  }
  if (measures?.speed) {
    const text = `(clip: ${quoted(clip)}, at: ${Number(measures.speed.toPrecision(3))}),`;
    lines.push({ purpose: "Point", place: "a blend's points", text });
  }
  return [...lines, state];
}
