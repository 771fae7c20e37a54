// Requests to the page's own server. Addresses are relative, so it works behind a proxy.

const base = location.pathname.replace(/\/?$/, '/');

async function askServer(route, patienceMillis, method = 'GET') {
  const response = await fetch(`${base}api/v1/${route}`, {method, signal: AbortSignal.timeout(patienceMillis)});
  if (!response.ok) throw new Error(await response.text());
  return response;
}
