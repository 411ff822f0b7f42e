// The numbers of the rows and columns, along the board's edges.

import { element } from "./panel.js";

/** In CSS pixels, for each digit and for the gap to the next number. */
const DIGIT_WIDTH = 7;
const STEPS = [1, 2, 5, 10, 20, 50, 100];

export function showRulers(n) {
  const side = element("board").clientWidth / n;
  const step = STEPS.find((step) => step * side >= DIGIT_WIDTH * (String(n).length + 1)) ?? n;
  const numbers = Array.from({ length: Math.floor(n / step) }, (_, at) => (at + 1) * step);
  for (const [id, edge] of [["row-numbers", "top"], ["column-numbers", "left"]]) {
    const label = (number) => {
      const span = Object.assign(document.createElement("span"), { textContent: number });
      span.style[edge] = `${(100 * (number - 0.5)) / n}%`;
      return span;
    };
    element(id).replaceChildren(...numbers.map(label));
  }
}
