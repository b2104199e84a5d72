// Errors, warnings and notices, and the status that sums them up.

import { byId, counted, fill, make, setText } from "./dom.js";

const NOTICE_MS = 2000;
const LOSSY_NOTICE_MS = 12000;
let noticeTimer = 0;

/** @param {string} text @param {boolean} isBad */
function showStatus(text, isBad) {
  setText(byId("status"), text);
  byId("status").classList.toggle("bad", isBad);
}

/** The message can wrap. The excerpt cannot, or its underline would miss. @param {string} text */
function diagnostic(text) {
  const [message, ...excerpt] = text.split("\n");
  return [make("p", {}, message), make("pre", {}, excerpt.join("\n"))];
}

export function showOffline() {
  showStatus("Not connected: is bitanim view still running?", true);
}

/** @param {string[]} errors */
export function showErrors(errors) {
  const isBroken = errors.length > 0;
  showStatus(isBroken ? "Running the last good save" : "Watching for saves", isBroken);
  byId("errors").hidden = !isBroken;
  fill(byId("errors"), errors, () => [
    make("b", {}, `This save has ${counted(errors.length, "error")}`),
    ...errors.flatMap(diagnostic),
  ]);
}

/** @param {string[]} warnings */
export function showWarnings(warnings) {
  const notes = warnings.filter((text) => text.startsWith("note")).length;
  const counts = [counted(warnings.length - notes, "warning"), counted(notes, "note")];
  byId("warnings").hidden = warnings.length === 0;
  byId("warnings").replaceChildren(
    make("summary", {}, counts.filter((count) => !count.startsWith("0")).join(", ")),
    ...warnings.flatMap(diagnostic),
  );
}

/** Shows a message for a while. @param {string} title @param {string[]} troubles */
export function showNotice(title, troubles) {
  const notice = byId("notice");
  notice.replaceChildren(make("b", {}, title), ...troubles.map((line) => make("p", {}, line)));
  notice.classList.toggle("lossy", troubles.length > 0);
  notice.hidden = false;
  clearTimeout(noticeTimer);
  const delay = troubles.length ? LOSSY_NOTICE_MS : NOTICE_MS;
  noticeTimer = window.setTimeout(() => (notice.hidden = true), delay);
}
