// The clip browser: every clip there is, what was measured of the chosen one, and RON to copy.

/** @import {ClipDetails, Outline, Pose, Title} from "./protocol.js" */
/** @import {Film, Lane} from "./reel.js" */
import { byId, counted, fill, make, setText } from "./dom.js";
import { Refusal, fetchClip, fetchClipPose } from "./protocol.js";
import { snippets } from "./ron.js";

const COPIED_MS = 1200;

export class Clips {
  /** The chosen clip, once it has come. @type {Film | null} */
  film = null;
  /** @type {[Title, ClipDetails] | null} */
  #shown = null;
  /** @type {Title[]} */
  #shelf = [];
  /** Stays on the stage while a clip is on its way. @type {Pose | null} */
  #lastPose = null;
  #isPending = true;
  #chosen = "";
  #requests = 0;
  #isStale = true;
  /** @type {HTMLButtonElement[]} */
  #rows = [];
  #search = /** @type {HTMLInputElement} */ (byId("clip-search"));
  #event = /** @type {HTMLInputElement} */ (byId("event-name"));
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
    this.#search.oninput = () => this.#filter();
    this.#event.oninput = onChange;
    byId("clip-picker").onkeydown = (event) => {
      const way = { ArrowUp: -1, ArrowDown: 1 }[event.key];
      if (!way) return;
      event.preventDefault();
      const rows = this.#rows.filter((row) => !row.hidden);
      const next = rows[rows.findIndex((row) => row.value === this.#chosen) + way];
      next?.focus();
      next?.click();
    };
  }

  /** @param {Outline} outline */
  load(outline) {
    const shelf = outline.shelf.toSorted((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
    [this.#shelf, this.#lastPose] = [shelf, null];
    this.#rows = shelf.map(({ name, library, used }) => {
      const [title, className] = [library ? `${name}\n${library}` : name, used ? "used" : ""];
      return make("button", { value: name, title, className, onclick: () => this.#choose(name) }, name);
    });
    byId("clip-list").replaceChildren(...this.#rows);
    this.#search.placeholder = `Search ${counted(shelf.length, "clip")}`;
    this.#filter();
    const first = shelf.find(({ name }) => name === this.#chosen) ?? shelf.find(({ used }) => used) ?? shelf[0];
    this.#choose(first?.name ?? "");
  }

  /** @param {number} phase */
  show(phase) {
    // A library's clip may have to be baked, so frames do not wait for it.
    if (this.#isStale) this.#fetch().catch(console.error);
    const lines = this.#shown ? snippets(...this.#shown, this.#event.value || "event", phase) : [];
    const list = byId("snippets");
    fill(list, lines.map(({ purpose, place }) => [purpose, place]), () => lines.map(snippet));
    list.querySelectorAll("code").forEach((code, index) => setText(code, lines[index].text));
  }

  #filter() {
    const words = this.#search.value.toLowerCase().split(/\s+/);
    for (const row of this.#rows) row.hidden = !words.every((word) => row.title.toLowerCase().includes(word));
  }

  /** @param {string} name */
  #choose(name) {
    [this.#chosen, this.#isStale, this.#isPending] = [name, true, true];
    this.#requests++;
    this.#rows.forEach((row) => row.setAttribute("aria-pressed", `${row.value === name}`));
    this.#onChange();
  }

  async #fetch() {
    const [name, request] = [this.#chosen, this.#requests];
    const title = this.#shelf.find((title) => title.name === name);
    this.#isStale = false;
    if (!title) return;
    byId("clip-details").ariaBusy = "true";
    const details = await fetchClip(name).catch((error) => (error instanceof Refusal ? error : Promise.reject(error)));
    if (request !== this.#requests) return;
    this.#isPending = false;
    byId("clip-details").ariaBusy = "false";
    setText(byId("clip-name"), name);
    if (details instanceof Refusal) {
      [this.film, this.#shown] = [null, null];
      byId("clip-facts").replaceChildren(make("dt", {}, "Error"), make("dd", { className: "bad" }, details.message));
    } else {
      const pose = async (/** @type {number} */ phase) =>
        this.#isPending ? this.#lastPose : (this.#lastPose = await fetchClipPose(name, phase));
      this.film = { title: name, seconds: details.seconds ?? 0, lanes: lanes(details), pose };
      this.#shown = [title, details];
      const rows = facts(title, details).flatMap(([term, fact]) => [make("dt", {}, term), make("dd", {}, fact)]);
      byId("clip-facts").replaceChildren(...rows);
    }
    this.#onChange();
  }
}

/** @param {ClipDetails} details @returns {Lane[]} */
function lanes({ events, markers, frames, measures }) {
  const feet = (measures?.feet ?? []).map(({ name, contacts }) => ({
    name: `${name[0].toUpperCase()}${name.slice(1).replace("_", " ")} foot`,
    colour: "var(--good)",
    cues: contacts.map(([at, to]) => ({ name: `${name} foot down`, at, to })),
  }));
  const cues = frames.map((_, index) => ({ name: `${index}`, at: frames[index - 1] ?? 0 }));
  return [
    { name: "Events", colour: "var(--warn)", cues: events },
    { name: "Markers", colour: "var(--accent)", cues: markers },
    ...(cues.length ? [{ name: "Frames", colour: "var(--muted)", cues }] : []),
    ...feet,
  ];
}

/** @param {Title} title @param {ClipDetails} details @returns {string[][]} */
function facts({ library }, { seconds, frames, measures, seamJoint }) {
  const figure = (/** @type {number} */ value) => `${Number(value.toPrecision(3))}`;
  const rows = [["Length", seconds === null ? "up to the host" : `${seconds.toFixed(3)} s`]];
  if (library) rows.unshift(["Library", library]);
  if (frames.length) rows.push(["Frames", `${frames.length}`]);
  if (!measures) return rows;
  const { travel, turn, carrier, speed, seam } = measures;
  const moves = travel.flatMap((value, axis) => (Math.abs(value) < 0.005 ? [] : [`${"XYZ"[axis]} ${figure(value)}`]));
  if (Math.abs(turn) >= 0.5) moves.push(`turns ${Math.round(turn)}°`);
  return [
    ...rows,
    ["Travel", (carrier !== null && moves.join(", ")) || "on the spot"],
    ["Foot speed", speed ? `${figure(speed)} a second` : "none"],
    ["Loop", seam ? `${seamJoint} jumps ${Math.round(seam.degrees)}°` : "clean"],
  ];
}

/** @param {import("./ron.js").Snippet} snippet */
function snippet({ purpose, place }) {
  const code = make("code", {});
  const button = make("button", { ariaLabel: `Copy the ${purpose.toLowerCase()}` }, "Copy");
  button.onclick = async () => {
    getSelection()?.selectAllChildren(code);
    const copied = navigator.clipboard.writeText(code.textContent ?? "");
    button.textContent = await copied.then(() => "Copied", () => "Press Ctrl+C");
    setTimeout(() => (button.textContent = "Copy"), COPIED_MS);
  };
  const heading = make("div", {}, make("b", {}, purpose), make("span", { className: "hint" }, `for ${place}`), button);
  return make("div", { className: "snippet" }, heading, code);
}
