// The browser's address and history. Each position that is shown gets an entry, which names its move.

import { toAddress } from "./position.js";

/** Browsers limit how often the address may change, in which case they throw or do nothing. */
const DELAY = 150;
let pending = null;

/** Without `isNew`, the current entry is rewritten, once things are quiet. */
export function showAddress({ id, position }, view, isNew) {
  const write = (method) => {
    try {
      history[method]({ move: id }, "", `#${toAddress(position)}&view=${view}`);
    } catch {
      // The next change writes it again.
    }
  };
  if (isNew) {
    if (pending?.isOwed) pending.rewrite();
    write("pushState");
  }
  forgetPendingAddress();
  const rewrite = () => write("replaceState");
  const settle = () => {
    pending = null;
    rewrite();
  };
  pending = { rewrite, isOwed: !isNew, timer: setTimeout(settle, DELAY) };
}

function forgetPendingAddress() {
  clearTimeout(pending?.timer);
  pending = null;
}
