const SESSION = "postern-session";

export const hasSession = () => sessionStorage.getItem(SESSION) !== null;

async function call(path, { headers, ...request } = {}) {
  const session = hasSession() ? { Session: sessionStorage.getItem(SESSION) } : {};
  const response = await fetch(`api/${path}`, { ...request, headers: { ...session, ...headers } }).catch(() => {
    throw new Error("Postern does not answer. Is smtpd running?");
  });
  const reply = await response.json().catch(() => ({ error: `The server answered with status ${response.status}.` }));
  if (response.ok) return reply;
  if (response.status === 401 && path !== "login") {
    sessionStorage.removeItem(SESSION);
    dispatchEvent(new CustomEvent("locked", { detail: reply }));
  }
  throw Object.assign(new Error(reply.error), { status: response.status });
}

export function get(path, query = {}) {
  return call(`${path}?${new URLSearchParams(Object.entries(query).filter(([, value]) => value))}`);
}

export function post(path, fields) {
  return call(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(fields) });
}

export const scan = (message) => call("scan", { method: "POST", body: message });

export async function signIn(password) {
  // A header holds bytes.
  const Password = String.fromCharCode(...new TextEncoder().encode(password));
  sessionStorage.setItem(SESSION, (await call("login", { method: "POST", headers: { Password } })).session);
}

export async function signOut() {
  await post("logout", {}).catch(() => {});
  sessionStorage.removeItem(SESSION);
}
