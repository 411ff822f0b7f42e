// The hunt's button and its news.

import { counted, element } from "./panel.js";
import { empty } from "./position.js";
import { callWithProgress } from "./server.js";

export class Hunter {
  constructor(app) {
    this.app = app;
    /** The position that is being hunted from. */
    this.start = null;
    element("hunt").addEventListener("click", () => (this.start ? app.restartWork() : this.run()));
  }

  async run() {
    const { app } = this;
    const [start, began] = [app.position, performance.now()];
    const showProgress = (record) => {
      element("hunt-time").value = (performance.now() - began) / 1000 / app.timeLimit;
      if (record) this.tell(`Best so far: ${counted(record.size, "queen")}, by ${record.found_by}.`);
    };
    this.showRunning(start);
    this.tell("Hunting…");
    try {
      const best = await callWithProgress("hunt", { instance: start }, showProgress);
      const standing = best.smallest ? "proven smallest" : best.minimal ? "proven minimal" : "minimality not proven";
      if (app.position !== start) return this.tell("An edit has stopped the hunt.");
      this.tell(`Found ${counted(best.size, "queen")} by ${best.found_by}; ${standing}. Undo goes back.`);
      app.edit({ ...empty(start.n), queens: best.queens });
    } catch (error) {
      this.tell(`The hunt has ended: ${error.message}.`);
    } finally {
      this.showRunning(null);
    }
  }

  showRunning(start) {
    this.start = start;
    element("hunt").textContent = start ? "Stop, and take the best" : "Hunt from here";
    Object.assign(element("hunt-time"), { hidden: !start, value: 0 });
  }

  tell(words) {
    element("hunt-news").textContent = words;
  }
}
