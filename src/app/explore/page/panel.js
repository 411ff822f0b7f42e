// The words and charts beside the board. Everything is set as text, never as HTML.

import { sampleOf } from "./board.js";
import { FAMILIES, queensOnLines } from "./views.js";

const VERDICTS = {
  completable: "✓ Completable",
  "not-completable": "✗ Not completable",
  unknown: "? Unknown",
  working: "Working…",
};
const GAUGE = { least: 0.5, most: 1.125 };
const PROFILE_PIXELS = { width: 480, height: 120 };

export const element = (id) => document.getElementById(id);

export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function duration(seconds) {
  const [factor, unit] = seconds < 1e-3 ? [1e6, "µs"] : seconds < 1 ? [1e3, "ms"] : [1, "s"];
  return `${Number((factor * seconds).toPrecision(2))} ${unit}`;
}

export function say(words) {
  element("message").textContent = words;
  element("message").hidden = !words;
}

export function showVerdict({ answers: { solve }, errors, position }) {
  const verdict = solve?.verdict ?? (errors.solve ? "unknown" : "working");
  element("verdict").dataset.verdict = verdict;
  element("verdict").textContent = VERDICTS[verdict];
  const given = `n = ${position.n}, ${counted(position.queens.length, "queen")}`;
  const stage = solve?.decided_by ? ` (by ${solve.decided_by}, ${duration(solve.seconds)})` : "";
  const reason = solve?.reason ?? errors.solve;
  element("reason").textContent = reason ? `${given}: ${reason}${stage}` : given;
}

/** `before` is the load of the last position that had one. */
export function showLoad({ answers: { tightness }, errors }, before) {
  if (!tightness && !errors.tightness) return;
  const load = tightness ? (tightness.load ?? Infinity) : 0;
  const along = (value) => `${100 * Math.min(Math.max((value - GAUGE.least) / (GAUGE.most - GAUGE.least), 0), 1)}%`;
  const isCompared = Boolean(tightness?.load && before);
  element("gauge-fill").style.width = along(load);
  element("gauge-fill").classList.toggle("refuted", load > 1);
  element("gauge-before").hidden = !isCompared;
  element("gauge-before").style.left = along(before ?? 0);
  let words = `A fractional completion must put at least ${load.toFixed(3)} of a queen on some diagonal.`;
  if (!tightness) words = `Nothing to measure: ${errors.tightness}.`;
  if (load === Infinity) words = "The rows and columns alone leave no room for a completion.";
  if (isCompared && Math.abs(load - before) >= 0.0005) {
    words += ` ${load > before ? "▲ Up" : "▼ Down"} by ${Math.abs(load - before).toFixed(3)}.`;
  }
  element("load").textContent = words;
}

export function showKey({ key, caption }) {
  const entry = ({ name, looks }) => {
    const item = document.createElement("li");
    item.append(sampleOf(looks), name);
    return item;
  };
  element("key").replaceChildren(...key.map(entry));
  element("caption").textContent = caption;
}

export function showProfiles(position, cover) {
  const counts = queensOnLines(position);
  const figure = (name, family) => {
    const weights = cover ? cover[name].map((entry) => entry / cover.denominator) : [];
    const [whole, caption] = [document.createElement("figure"), document.createElement("figcaption")];
    const top = Math.max(...weights, 0);
    caption.textContent = `${name.replace("_", "-")}, 0 to ${top.toFixed(2)}`;
    whole.append(caption, profileOf(weights, top || 1, counts[family]));
    return whole;
  };
  element("profiles").lastElementChild.replaceChildren(...FAMILIES.map(figure));
}

/** A bar for each line. Those that hold a queen need no weight, and are grey. */
function profileOf(weights, top, queens) {
  const canvas = Object.assign(document.createElement("canvas"), PROFILE_PIXELS);
  const [context, { width, height }] = [canvas.getContext("2d"), PROFILE_PIXELS];
  const edge = (line) => Math.round((line * width) / weights.length);
  weights.forEach((weight, line) => {
    const length = queens[line] > 0 ? height : (height * weight) / top;
    context.fillStyle = queens[line] > 0 ? "#e9ebee" : "#0065a0";
    context.fillRect(edge(line), height - length, edge(line + 1) - edge(line), length);
  });
  return canvas;
}
