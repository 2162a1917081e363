// The site's service worker. It answers from the cache that page.js fills, so that the site works
// offline, and it holds the frames for a worker that is busy (see transport/assets/worker_line.js).
// It knows no build, so it never has to be replaced for one.

{
  const service = /** @type {ServiceWorkerScope} */ (/** @type {unknown} */ (globalThis))
  const home = service.registration.scope
  const HOST_MILLISECONDS = 4000
  /** @type {Map<string, unknown>} */
  const mailboxes = new Map()

  /** @param {string} url */
  const kept = (url) => caches.match(url, {cacheName: `twocut ${home}`}).catch(() => undefined)

  /** The host's page, which may be of a newer build, or else the one that is kept. @param {string} url */
  const newest = async (url) => {
    const fresh = fetch(url, {cache: "no-cache", redirect: "manual"})
    const old = await kept(url.replace(/index\.html$/, ""))
    if (!old) return fresh
    const tooSlow = new Promise((resolve) => setTimeout(resolve, HOST_MILLISECONDS))
    const answer = await Promise.race([fresh.catch(() => null), tooSlow])
    return answer instanceof Response && answer.status < 400 ? answer : old
  }

  service.addEventListener("install", () => service.skipWaiting())
  service.addEventListener("activate", (event) => event.waitUntil(service.clients.claim()))
  service.addEventListener("message", (event) => {
    if (event.data.mailbox) mailboxes.set(event.data.mailbox, event.data.frames)
    else event.waitUntil(service.clients.claim()) // A forced reload leaves a page uncontrolled.
  })
  service.addEventListener("fetch", (event) => {
    const url = event.request.url.replace(/[?#].*/, "")
    const path = url.startsWith(home) ? url.slice(home.length) : "elsewhere"
    if (path.startsWith("mailbox/")) {
      const name = path.slice("mailbox/".length)
      event.respondWith(Response.json(mailboxes.get(name) ?? []))
      mailboxes.delete(name)
    } else if (path.startsWith("files/")) {
      event.respondWith(kept(url).then((response) => response ?? fetch(event.request)))
    } else if (["", "index.html", "licences.html"].includes(path)) event.respondWith(newest(url))
  })
}
