// The positions so far, each with the move that led to it.

import { counted, element } from "./panel.js";

const MAX_MOVES = 1000;
const MARKS = { completable: "✓", "not-completable": "✗", unknown: "?", conflict: "⚠" };

export class MoveList {
  /** `onChoice` gets the place of a move that is clicked. */
  constructor(position, onChoice) {
    this.onChoice = onChoice;
    this.moves = [];
    this.place = -1;
    this.add(position, `Start: n = ${position.n}, ${counted(position.queens.length, "queen")}`);
  }

  get current() {
    return this.moves[this.place];
  }

  /** The moves that were undone are dropped. */
  add(position, name) {
    const item = document.createElement("li");
    const move = { id: Math.random(), position, item, button: item.appendChild(document.createElement("button")) };
    move.button.textContent = name;
    move.button.addEventListener("click", () => this.onChoice(this.moves.indexOf(move)));
    const dropped = [...this.moves.splice(this.place + 1), ...this.moves.splice(0, this.moves.length + 1 - MAX_MOVES)];
    for (const { item } of dropped) item.remove();
    element("moves").append(item);
    this.goTo(this.moves.push(move) - 1);
  }

  /** For a drag, which is one move however many squares it passes. */
  replaceLast(position, name) {
    this.place -= 1;
    this.add(position, name);
  }

  goTo(place) {
    element("moves").querySelector("[aria-current]")?.removeAttribute("aria-current");
    this.place = place;
    this.current.button.setAttribute("aria-current", "step");
    element("moves").scrollTop = this.current.item.offsetTop - element("moves").clientHeight / 2;
    element("undo").disabled = place === 0;
    element("redo").disabled = place === this.moves.length - 1;
  }

  /** Each move keeps the verdict on its own position. */
  mark({ verdict, answers }) {
    const mark = MARKS[answers.solve?.conflict ? "conflict" : verdict];
    if (mark) this.current.button.dataset.mark = mark;
  }
}
