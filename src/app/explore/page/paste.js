// The dialog that takes a board as text. The reader's advice names its fields.

import { element, say } from "./panel.js";

export class PasteDialog {
  /** `formats` are the names that the server reads. */
  constructor(app, formats) {
    this.app = app;
    element("paste-format").append(...formats.map((name) => new Option(name)));
    element("open-paste").addEventListener("click", () => this.open());
    element("paste-cancel").addEventListener("click", () => element("paste").close());
    element("paste-form").addEventListener("submit", (event) => {
      event.preventDefault();
      this.load(element("paste-text").value, filledFields());
    });
  }

  /** What was set for one text must not decide how the next is read. */
  open(text = "") {
    element("paste-form").reset();
    element("paste-text").value = text;
    element("paste-error").textContent = "";
    element("paste").showModal();
  }

  /** Text that cannot be read stays in the dialog, beside the fields that could help. */
  async load(text, fields = {}) {
    try {
      const read = await this.app.ask("read", { text, ...fields });
      element("paste").close();
      if (!read) return;
      this.app.edit(read.instance, "Pasted");
      say(receiptOf(read));
    } catch (error) {
      if (!element("paste").open) this.open(text);
      element("paste-error").textContent = error.message;
    }
  }
}

function filledFields() {
  const filled = [...new FormData(element("paste-form"))].filter(([, value]) => value !== "");
  const { size, base, ...words } = Object.fromEntries(filled);
  return { size: size && Number(size), counts_from_0: base && base === "0", ...words };
}

function receiptOf({ summary, has_more, warnings }) {
  const more = has_more ? " The text holds more boards; this is the first." : "";
  return `Read ${summary}.${more}${warnings.map((words) => ` Warning: ${words}.`).join("")}`;
}
