// What the server has said about one position.

import { call, callWithProgress } from "./server.js";

export class Analysis {
  /** `onChange` is called whenever more is known. */
  constructor(position, onChange) {
    this.position = position;
    this.onChange = onChange;
    this.answers = {};
    this.errors = {};
    this.asked = new Set();
    this.mapProgress = 0;
  }

  /** Asks for "solve", "tightness" or "map", once. */
  async need(name) {
    if (this.asked.has(name)) return;
    const asked = this.asked.add(name);
    const fields = { instance: this.position };
    const showProgress = (share) => {
      this.mapProgress = share ?? 0;
      this.onChange(this);
    };
    const request = name === "map" ? callWithProgress(name, fields, showProgress) : call(name, fields);
    const [kind, value] = await request.then(
      (answer) => ["answers", answer],
      (error) => ["errors", error.message],
    );
    if (asked !== this.asked) return;
    this[kind][name] = value;
    this.onChange(this);
  }

  /** For when the work was stopped: what has no answer yet is to be asked again. */
  forgetOpenQuestions() {
    this.asked = new Set([...Object.keys(this.answers), ...Object.keys(this.errors)]);
  }

  /** The cover that refutes, or else the one that shows where the pressure is. */
  get cover() {
    return this.answers.solve?.cover ?? this.answers.tightness?.cover;
  }
}
