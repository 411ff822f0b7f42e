// The queens that bring the board nearest to being blocked: buttons, and their numbers on the board.

import { element } from "./panel.js";
import { nameOf } from "./position.js";
import { roundedDown } from "./views.js";

export class SuggestionList {
  /** `onChoice` gets the square of a suggestion that is clicked. */
  constructor(onChoice) {
    this.onChoice = onChoice;
    this.shown = null;
  }

  show(analysis, view) {
    element("badges").hidden = view !== "board";
    element("suggestions-news").textContent = newsOf(analysis);
    // Buttons that were made anew would lose the focus, and a click that has begun.
    if (analysis.answers.suggest === this.shown) return;
    this.shown = analysis.answers.suggest;
    const suggestions = this.shown ?? [];
    element("suggestions").replaceChildren(...suggestions.map((suggestion, rank) => this.buttonOf(suggestion, rank)));
    element("badges").replaceChildren(...suggestions.map(({ square }, rank) => badgeOn(square, rank, analysis.position.n)));
  }

  buttonOf({ square, blocks, load }, rank) {
    const button = document.createElement("button");
    const effect = blocks ? "blocks" : load === null ? "leaves no room" : `load ≥ ${roundedDown(load)}`;
    button.append(badgeOf(rank), ` ${nameOf(square)} ${effect}`);
    button.addEventListener("click", () => this.onChoice(square));
    return button;
  }
}

function newsOf({ verdict, answers: { suggest }, errors, outage }) {
  if (verdict === "not-completable") return "The board has no completion as it is.";
  if (errors.suggest) return `None were found: ${errors.suggest}.`;
  if (!suggest) return outage || errors.solve ? "None were looked for." : "Looking…";
  return suggest.length > 0 ? "The best of the squares that were tried." : "The board is all but full.";
}

function badgeOf(rank) {
  return Object.assign(document.createElement("span"), { className: "badge", textContent: rank + 1 });
}

function badgeOn(square, rank, n) {
  const badge = badgeOf(rank);
  [badge.style.top, badge.style.left] = square.map((number) => `${(100 * (number - 0.5)) / n}%`);
  return badge;
}
