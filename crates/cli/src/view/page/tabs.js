// The tabs that choose what the large panel shows.

import { byId } from "./dom.js";

export class Tabs {
  current = "graph";
  #tabs = [...byId("tabs").querySelectorAll("button")];

  /** @param {() => void} onChange */
  constructor(onChange) {
    for (const tab of this.#tabs) {
      tab.onclick = () => {
        this.#select(tab.value);
        onChange();
      };
    }
    this.#select(this.current);
  }

  /** Hides a tab that has nothing to show. @param {string} name @param {boolean} isOffered */
  offer(name, isOffered) {
    this.#tabs.filter((tab) => tab.value === name).forEach((tab) => (tab.hidden = !isOffered));
    if (!isOffered && name === this.current) this.#select("graph");
  }

  /** A panel that is not chosen keeps its size, so that it can still be laid out. @param {string} name */
  #select(name) {
    this.current = name;
    for (const tab of this.#tabs) {
      tab.ariaSelected = `${tab.value === name}`;
      byId(`${tab.value}-panel`).inert = tab.value !== name;
    }
  }
}
