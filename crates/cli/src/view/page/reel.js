// Plays one clip, or one finding's moment, apart from the machine. It takes the timeline's place.

/** @import {Pose} from "./protocol.js" */
import { byId, make, onDrag, setText } from "./dom.js";

/**
 * @typedef {object} Film
 * @property {string} title
 * @property {number} seconds
 * @property {Lane[]} lanes
 * @property {(phase: number) => Promise<Pose | null>} pose
 * @property {number} [step] The seconds that an arrow key moves.
 * @property {number} [rate] How fast it starts playing.
 * @property {number | null} [joint] The joint to point out.
 */

/**
 * @typedef {object} Lane
 * @property {string} name
 * @property {string} colour
 * @property {{name: string, at: number, to?: number}[]} cues Moments, or stretches, by phase.
 */

const RATES = [0.1, 0.25, 0.5, 1];

export class Reel {
  phase = 0;
  /** @type {Film | null} */
  film = null;
  #isPlaying = true;
  #rate = 1;
  #lastAdvanced = 0;
  #slider = /** @type {HTMLInputElement} */ (byId("phase"));
  #rates;
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
    this.#rates = RATES.map((rate) =>
      make("button", { onclick: () => this.#play(this.#isPlaying, rate) }, `${rate}×`),
    );
    byId("reel-rates").append(...this.#rates);
    byId("reel-pause").onclick = () => this.#play(!this.#isPlaying, this.#rate);
    byId("reel-back").onclick = () => this.#step(-1);
    byId("reel-step").onclick = () => this.#step(1);
    this.#slider.oninput = () => this.#seek(this.#slider.valueAsNumber);
    const lanes = byId("lanes");
    const scrub = (/** @type {PointerEvent} */ { clientX }) => {
      const { x, width } = byId("playhead").getBoundingClientRect();
      this.#seek((clientX - x) / width);
    };
    lanes.onpointerdown = (event) => /** @type {Element} */ (event.target).closest("button") || scrub(event);
    onDrag(lanes, (_dx, _dy, event) => scrub(event));
  }

  get isPlaying() {
    return !!this.film && this.#isPlaying;
  }

  /**
   * Shows a film, or with none the timeline. Another take of the same title keeps its place.
   * @param {Film | null} film
   */
  load(film) {
    if (film === this.film) return;
    if (film && film.title !== this.film?.title) {
      this.phase = 0;
      this.#play(true, film.rate ?? 1);
    }
    this.film = film;
    byId("reel").hidden = !film;
    byId("recording").inert = !!film;
    if (!film) return;
    setText(byId("reel-title"), film.title);
    byId("lanes").replaceChildren(...film.lanes.flatMap((lane) => this.#lane(lane)));
  }

  /** Moves on to the present, and gives the pose there. */
  async advance() {
    if (!this.film) return null;
    const [now, { seconds }] = [performance.now(), this.film];
    const passed = Math.min((now - this.#lastAdvanced) / 1000, 0.25) * this.#rate;
    this.#lastAdvanced = now;
    if (this.#isPlaying && seconds > 0) this.phase = (this.phase + passed / seconds) % 1;
    const { phase } = this;
    const pose = await this.film.pose(phase);
    if (phase !== this.phase) return pose;
    this.#slider.valueAsNumber = phase;
    byId("playhead").style.setProperty("--phase", `${phase}`);
    setText(byId("reel-clock"), `${phase.toFixed(3)}`);
    setText(byId("reel-seconds"), `${(phase * seconds).toFixed(2)} of ${seconds.toFixed(2)} s`);
    return pose;
  }

  /** @param {Lane} lane */
  #lane({ name, colour, cues }) {
    const track = make("div", { className: "track" });
    track.style.setProperty("--colour", colour);
    const sorted = cues.toSorted((a, b) => a.at - b.at);
    sorted.forEach(({ name, at, to }, index) => {
      const title = `${name} at ${at.toFixed(3)}`;
      const text = to === undefined ? name : at.toFixed(2);
      const cue = make("button", { title, ariaLabel: title, onclick: () => this.#seek(at) }, text);
      const room = (to ?? sorted[index + 1]?.at ?? 1) - at;
      // A late cue has more room for its name on its left.
      const before = at - (sorted[index - 1]?.at ?? 0);
      const isFlipped = to === undefined && index === sorted.length - 1 && room < 0.1 && before > 0.2;
      cue.className = to !== undefined ? "stretch" : isFlipped ? "cue flipped" : "cue";
      cue.style.setProperty("--at", `${at}`);
      cue.style.setProperty("--room", `${isFlipped ? before / 2 : room}`);
      track.append(cue);
    });
    return [make("span", { title: name }, name), track];
  }

  /** @param {number} way */
  #step(way) {
    const { seconds = 0, step = 1 / 60 } = this.film ?? {};
    const share = Math.min(step / seconds, 1);
    this.#seek((Math.round(this.phase / share) + way) * share);
  }

  /** @param {number} phase */
  #seek(phase) {
    this.phase = Math.min(Math.max(phase, 0), 1);
    this.#play(false, this.#rate);
  }

  /** @param {boolean} isPlaying @param {number} rate */
  #play(isPlaying, rate) {
    [this.#isPlaying, this.#rate, this.#lastAdvanced] = [isPlaying, rate, performance.now()];
    setText(byId("reel-pause"), isPlaying ? "Pause" : "Play");
    this.#rates.forEach((button, index) => button.setAttribute("aria-pressed", `${RATES[index] === rate}`));
    this.#onChange();
  }
}
