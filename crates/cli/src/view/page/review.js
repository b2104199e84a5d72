// What `bitanim review` finds. The server looks in the background, and each finding can be replayed.

/** @import {Finding, Outline, Review as Status} from "./protocol.js" */
/** @import {Film} from "./reel.js" */
import { byId, fill, make, setText } from "./dom.js";
import { fetchReplay, fetchReview } from "./protocol.js";
import { showNotice } from "./reports.js";

const POLL_MS = 400;
const REPLAY_RATE = 0.25;
const FRAME_SECONDS = 1 / 60;

export class Review {
  /** The finding that is being replayed. @type {Film | null} */
  film = null;
  /** When to ask again, if the review has not ended. */
  #due = Infinity;
  #requests = 0;
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  /** @param {Outline} outline */
  load({ parents }) {
    [this.film, this.#due] = [null, parents.length ? 0 : Infinity];
    this.#requests++;
  }

  /** @param {Outline} outline */
  async poll({ version }) {
    if (performance.now() < this.#due) return;
    const status = await fetchReview();
    if (status.version !== version) return;
    const { findings, progress } = status;
    this.#due = findings ? Infinity : performance.now() + POLL_MS;
    setText(byId("review-count"), findings ? `${findings.length || "✓"}` : "…");
    byId("review-count").className = !findings ? "" : findings.length ? "warn" : "good";
    setText(byId("review-status"), summary(status));
    Object.assign(byId("review-progress"), { value: progress, hidden: !!findings });
    const cards = () => (findings ?? []).map((finding, index) => this.#card(finding, index, version));
    fill(byId("findings"), [version, findings], cards);
  }

  /** @param {Finding} finding @param {number} index @param {number} version */
  #card({ code, place, message, line, joint }, index, version) {
    const where = make("small", {}, line ? `line ${line}` : "");
    const heading = make("div", {}, make("em", {}, code), make("b", {}, place), where);
    const card = make("button", { className: "finding" }, heading, make("p", {}, message));
    card.onclick = async () => {
      const request = ++this.#requests;
      for (const other of byId("findings").children) other.ariaPressed = `${other === card}`;
      const replay = await fetchReplay(version, index).catch((error) => showNotice("Cannot replay", [error.message]));
      if (!replay || request !== this.#requests) return;
      const { poses, moment } = replay;
      const last = Math.max(poses.length - 1, 1);
      const cues = moment === null ? [] : [{ name: code, at: moment / last }];
      this.film = {
        title: `${index + 1}. ${code}: ${place}`,
        seconds: last * FRAME_SECONDS,
        lanes: [{ name: "Finding", colour: "var(--bad)", cues }],
        pose: async (phase) => poses[Math.round(phase * last)] ?? poses[0],
        rate: moment === null ? 1 : REPLAY_RATE,
        joint,
      };
      this.#onChange();
    };
    return card;
  }
}

/** @param {Status} status */
function summary({ findings, fault }) {
  if (fault) return `The review failed: ${fault}`;
  if (!findings) return "Playing every transition and loop…";
  return findings.length ? "Click a finding to replay its moment." : "No pops, seams or sliding feet were found.";
}
