// The worker in which Python runs. It follows boot.js, and page.js starts it.

{
  /** Frames from the page, by number, until Python takes them. @type {Map<number, string>} */
  const arrived = new Map()
  let taken = 0
  let isBusy = false
  let hasMailbox = true
  /** @type {WorkerStart} */
  let start
  /** @type {PythonTab | undefined} */
  let tab
  let timer = 0

  /** @param {string} [frame] */
  const send = (frame) => postMessage({line: {frame, taken, isBusy}})

  /** @param {[number, string][]} frames */
  const keep = (frames) => {
    for (const [number, frame] of frames) if (number > taken) arrived.set(number, frame)
  }

  /** The text at an address, or null. It blocks, so it works in the middle of a job. @param {string} url */
  const fetchNow = (url) => {
    try {
      const request = new XMLHttpRequest()
      request.open("GET", url, false)
      request.responseType = "text" // Or Firefox would read it as XML.
      request.send()
      return request.status === 200 ? request.responseText : null
    } catch {
      return null
    }
  }

  // With no service worker, all that the page can tell a job is to stop: it revokes an address.
  const lookForMail = () => {
    const mail = hasMailbox && start.mailbox ? fetchNow(start.mailbox) : null
    hasMailbox = mail?.[0] === "["
    if (mail && hasMailbox) keep(JSON.parse(mail))
    else if (start.stopSignal && fetchNow(start.stopSignal) === null) {
      start.stopSignal = null
      tab?.cancel_jobs()
    }
  }

  /** @param {boolean} isInJob */
  const take = (isInJob) => {
    if (isInJob && !isBusy) {
      isBusy = true
      send()
    }
    if (isInJob) lookForMail()
    const frames = []
    for (; arrived.has(taken + 1); taken += 1) {
      frames.push(arrived.get(taken + 1))
      arrived.delete(taken + 1)
    }
    return JSON.stringify(frames)
  }

  /** @param {unknown} error */
  const fail = (error) => {
    tab = undefined
    console.error(error)
    postMessage({failure: error instanceof DownloadError ? "download" : "crash"})
  }

  const work = () => {
    clearTimeout(timer)
    try {
      const seconds = tab?.work() ?? -1
      if (seconds >= 0) timer = setTimeout(work, 1000 * seconds)
    } catch (error) {
      fail(error)
    }
    if (!isBusy) return
    isBusy = false
    hasMailbox = true
    send()
  }

  class DownloadError extends Error {}

  /** A pack from the browser's cache, or else from the host and into it. @param {SiteFile} file */
  const download = async ({url, size}) => {
    const cache = await globalThis.caches?.open(start.cacheName).catch(() => undefined)
    const kept = await cache?.match(url).then((response) => response?.blob())
    if (kept?.size === size) {
      postMessage({loaded: size})
      return kept
    }
    const reader = (await fetch(url)).body?.getReader()
    const parts = []
    for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
      parts.push(part.value)
      postMessage({loaded: part.value.length})
    }
    const pack = new Blob(parts)
    if (pack.size !== size) throw new Error(`${url} is missing or incomplete.`)
    await cache?.put(url, new Response(pack)).catch(() => {}) // There may be no room.
    return pack
  }

  /** Pyodide fetches its files by name, and these are in the pack. @param {PackFiles} engines */
  const serveFrom = (engines) => {
    const usual = fetch.bind(globalThis)
    globalThis.fetch = async (resource, options) => {
      const bytes = engines.get(String(resource).replace(/.*\//, ""))
      const headers = {"Content-Type": "application/wasm"}
      return bytes ? new Response(bytes, {headers}) : usual(resource, options)
    }
  }

  const open = async () => {
    /** @param {unknown} cause */
    const refuse = (cause) => Promise.reject(new DownloadError(String(cause)))
    const [first, ...others] = start.packs.map((file) => download(file).then(unpack, refuse))
    for (const pack of others) pack.catch(() => {}) // It is awaited later.
    const engines = await first
    serveFrom(engines)
    const pyodide = await startPython(
      start.scripts,
      new URL(".", location.href).href,
      engines,
      others,
    )
    postMessage({stage: "Loading the libraries"})
    pyodide.runPython("import gc; gc.disable(); import numpy, panel")
    postMessage({stage: "Solving the first model"})
    tab = pyodide.pyimport("twocut_app.site.tab").WorkerTab({send, take}, start.wishes)
    postMessage({item: tab.item})
    work()
  }

  addEventListener("message", ({data}) => {
    if (data.start) {
      start = data.start
      open().catch(fail)
    } else if (data.frames) {
      keep(data.frames)
      work()
    } else Object.assign(start, data.changes)
  })
}
