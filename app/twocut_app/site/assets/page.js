// Starts the site: the service worker, Python's worker, and the progress bar until the app is live.
// It follows direct.js and worker_line.js, and `twocutSite` says what this build consists of.

{
  const SERVICE_MILLISECONDS = 3000
  const DEAF_MILLISECONDS = 1500
  const DOWNLOAD_SHARE = 0.7
  const FAILURES = {
    download: "A part of twocut could not be downloaded. Check your connection, then reload.",
    crash:
      "twocut has stopped, perhaps because the browser ran out of memory. Reload to go on from your saved work.",
    file: "A browser does not run this site from a folder. Put the folder on a web server, or run “python -m http.server” in it and open the address that this prints.",
    old: "This browser is too old for twocut, or has WebAssembly turned off. Use a recent Chrome, Edge, Firefox or Safari.",
  }
  const home = new URL(".", location.href).href
  const cacheName = `twocut ${home}`
  const address = (/** @type {string} */ path) => new URL(path, home).href
  const element = (/** @type {string} */ id) =>
    /** @type {HTMLElement} */ (document.getElementById(id))
  const bar = /** @type {HTMLProgressElement} */ (element("progress"))
  let isLive = false

  /** @param {string} text @param {string} label @param {() => void} onClick */
  const notify = (text, label, onClick) => {
    element("notice-text").textContent = text
    Object.assign(element("notice-button"), {textContent: label, onclick: onClick})
    element("notice").hidden = false
  }

  /** @param {keyof typeof FAILURES} cause */
  const fail = (cause) => {
    element("status").hidden = true
    notify(FAILURES[cause], "Reload", () => location.reload())
  }

  /** Whether a service worker answers this page's requests. HTTP and some private windows have none. */
  const isServed = async () => {
    const {serviceWorker} = navigator
    if (!serviceWorker) return false
    const registering = serviceWorker.register("offline.js").catch(() => null)
    if (serviceWorker.controller) return true
    const registration = await registering
    if (!registration) return false
    await new Promise((resolve) => {
      serviceWorker.addEventListener("controllerchange", resolve)
      setTimeout(resolve, SERVICE_MILLISECONDS)
      registration.active?.postMessage({})
      if (serviceWorker.controller) resolve(null)
    })
    return serviceWorker.controller !== null
  }

  /** Keep this build for use offline. Its page goes in last, and only then are older files dropped. */
  const keepBuild = async () => {
    const cache = await caches.open(cacheName)
    const urls = twocutSite.files.map(address)
    for (const url of urls) if (!(await cache.match(url))) await cache.add(url)
    const page = await fetch(home)
    if (!(await page.clone().text()).includes(twocutSite.build)) return // It is replaced already.
    await cache.add(address("licences.html"))
    await cache.put(home, page)
    for (const {url} of await cache.keys()) {
      if (url.startsWith(address("files/")) && !urls.includes(url)) await cache.delete(url)
    }
    document.documentElement.dataset.offline = "ready"
  }

  /** Without a mailbox a job hears no click, so offer the one signal that gets through. @param {WorkerLine} line */
  const offerToStop = (line) => {
    const newSignal = () => URL.createObjectURL(new Blob(["go on"]))
    let [stopSignal, busyTurns] = [newSignal(), 0]
    const stop = () => {
      URL.revokeObjectURL(stopSignal)
      stopSignal = newSignal()
      line.worker.postMessage({changes: {stopSignal}})
    }
    line.worker.postMessage({changes: {stopSignal}})
    setInterval(() => {
      if (!isLive) return
      busyTurns = line.isBusy ? busyTurns + 1 : 0
      if (busyTurns === 2)
        notify("twocut is working, and answers clicks when it is done.", "Stop the work", stop)
      else if (!busyTurns) element("notice").hidden = true
    }, DEAF_MILLISECONDS / 2)
  }

  /** @param {WorkerLine} line @param {string} item */
  const goLive = async (line, item) => {
    if (document.readyState !== "complete") {
      await new Promise((resolve) => addEventListener("load", resolve))
    }
    if (!("Bokeh" in globalThis)) return fail("download")
    await line.show(item, element("app"))
    element("ahead").remove()
    isLive = true
    if (navigator.serviceWorker) await keepBuild().catch(() => {}) // Offline, or there is no room.
  }

  const start = async () => {
    const hasMailbox = await isServed()
    const worker = new Worker(twocutSite.worker, {type: "module"})
    const line = new WorkerLine(worker)
    const total = twocutSite.packs.reduce((sum, {size}) => sum + size, 0)
    let loaded = 0
    worker.onerror = () => fail(isLive ? "crash" : "download")
    worker.onmessage = ({data}) => {
      if (data.line) line.receive(data.line)
      else if (data.item) goLive(line, data.item)
      else if (data.failure) {
        isLive = false
        fail(data.failure)
      } else if (data.stage) {
        element("stage").textContent = data.stage
        bar.value += (1 - bar.value) / 2
      } else {
        loaded += data.loaded
        const megabytes = `${Math.round(loaded / 1e6)} of ${Math.round(total / 1e6)} MB`
        element("stage").textContent =
          loaded < total ? `Downloading: ${megabytes}` : "Starting Python"
        bar.value = (DOWNLOAD_SHARE * loaded) / total
      }
    }
    /** @type {WorkerStart} */
    const start = {
      packs: twocutSite.packs.map(({url, size}) => ({url: address(url), size})),
      scripts: Object.fromEntries(
        Object.entries(twocutSite.scripts).map(([name, url]) => [name, address(url)]),
      ),
      cacheName,
      mailbox: hasMailbox ? address(`mailbox/${line.name}`) : null,
      stopSignal: null,
      wishes: JSON.stringify(twocutWishes),
    }
    worker.postMessage({start})
    if (!hasMailbox) offerToStop(line)
  }

  document.documentElement.classList.toggle("dark", twocutWishes.dark)
  if (location.protocol === "file:") fail("file")
  else if (!globalThis.WebAssembly || !globalThis.DecompressionStream) fail("old")
  else start()
}
