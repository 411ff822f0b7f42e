// Calls to the server. Each names the current edit, and the server stops the work of earlier ones.

const PROGRESS_PERIOD = 250;
const ACCEPTED = 202;
const FORBIDDEN = 403;
/** Bad input, and a limit that was reached. */
const REFUSALS = [400, 422];
const tab = crypto.getRandomValues(new Uint32Array(1))[0];
let edit = 0;
/** Another person's address has their token, and a server that was started again has a new one. */
let token = new URLSearchParams(location.search).get("token");

/** The server is gone or busy. Unlike other errors, this says nothing about the board. */
export class NoAnswer extends Error {}

function fetchWith(token, name, body, settings) {
  const headers = { "Content-Type": "application/json", Prefer: "respond-async", Authorization: `token ${token}` };
  return fetch(`api/${name}`, { method: "POST", headers, body, ...settings }).catch(() => {
    throw new NoAnswer("The server does not answer. Is nqc explore still running?");
  });
}

/** The tabs of one port share the last token that was accepted. */
async function send(name, body, settings) {
  let response;
  for (const candidate of new Set([token, sharedToken()])) {
    response = await fetchWith(candidate, name, body, settings);
    if (response.status !== FORBIDDEN) {
      token = sharedToken(candidate) ?? candidate;
      break;
    }
  }
  return response;
}

function sharedToken(accepted) {
  try {
    if (accepted) localStorage.setItem("token", accepted);
    return localStorage.getItem("token");
  } catch {
    // The user has turned storage off.
    return null;
  }
}

/** A long call holds no connection, since all tabs share six. It gets a ticket to ask with again. */
export async function post(name, fields = {}, settings = {}) {
  let response = await send(name, JSON.stringify({ tab, edit, ...fields }), settings);
  while (response.status === ACCEPTED) response = await send(`ticket/${await response.text()}`, "{}");
  if (REFUSALS.includes(response.status)) throw new Error(await response.text());
  if (!response.ok) throw new NoAnswer(`The server did not answer: ${await response.text()}.`);
  return response;
}

export async function call(name, fields) {
  return (await post(name, fields)).json().catch(() => {
    throw new NoAnswer("The server’s answer was cut short.");
  });
}

/** Hands `show` the server's progress until the call is answered. */
export async function callWithProgress(name, fields, show) {
  let isRunning = true;
  const look = () => call("progress").then((progress) => isRunning && show(progress[name]), () => {});
  const timer = setInterval(look, PROGRESS_PERIOD);
  try {
    return await call(name, fields);
  } finally {
    isRunning = false;
    clearInterval(timer);
  }
}

/** Stops all work of this page. The calls that it cuts short are still answered. */
export function stopWork() {
  edit += 1;
  post("progress", {}, { keepalive: true }).catch(() => {});
}
