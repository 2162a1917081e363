// The browser's half of the keeper (see saving/keeper.py), and the way back from a lost connection.

{
  const PING_MILLISECONDS = 15_000
  // A connection that answers nothing for this long is taken for lost, as after a change of Wi-Fi.
  const SILENCE_MILLISECONDS = 30_000
  const LOST =
    "The connection to the server is lost. The page goes on by itself as soon as it is back."
  const FULL = "The server is back, but full. The page goes on by itself as soon as there is room."
  const LISTED = "Click the model's name, and look under Saved work."

  /** The texts of a save whose last piece is yet to come. @type {Record<string, string | null>} */
  let arriving = {}
  let isWhole = true
  let isReconnecting = false
  let leftAt = -Infinity

  /** @param {KitBlock} block */
  const sendSavedWork = async (block) => {
    const work = await twocutStore.load().catch(() => null)
    const button = block.el.querySelector("[data-upload]")
    if (!work) return block.send({event: "nothing"})
    if (twocutStore.note.tries <= WorkStore.MOST_TRIES) return upload(block, button, work)
    const reason = `Restoring it was broken off ${WorkStore.MOST_TRIES} times.`
    await twocutStore.setAside(reason).catch(() => {})
    block.send({event: "nothing"})
    toast(`This tab's saved work is set aside. ${reason} ${LISTED}`, true)
  }

  const greet = async () => {
    if (twocutStore.wasForgotten) return toast("All saved work is forgotten.", false)
    const others = await twocutStore.others().catch(() => [])
    if (others.length && !twocutWishes.link) toast(`Your earlier work is kept. ${LISTED}`, false)
  }

  /** Show a message unless it is there, so that a screen reader says it once. @param {string} text */
  const keepSaying = (text) => {
    const shown = [...blocks].map(({view}) => view.shadow_el.querySelector(".toast span"))
    if (!shown.some((message) => message?.textContent === text)) toast(text, true)
  }

  /** @param {() => boolean} isStillLost */
  const reconnect = async (isStillLost) => {
    if (isReconnecting) return
    isReconnecting = true
    keepSaying(LOST)
    await serverIsReady((isFull) => keepSaying(isFull ? FULL : LOST))
    await twocutStore.writing
    if (isStillLost()) return location.reload()
    isReconnecting = false
    toast("The connection is back.", false)
  }

  /** @param {KitBlock} block */
  const watchConnection = (block) => {
    let isClosed = false
    block.view.model.document.on_event("connection_lost", () => {
      isClosed = true
      // Firefox closes the socket as it starts to leave the page, and a reload would stop that.
      const isLeaving = performance.now() - leftAt < 1000
      setTimeout(() => reconnect(() => true), isLeaving ? 10_000 : 0)
    })
    const ping = () => {
      if (isClosed || document.hidden || isReconnecting) return
      block.send({event: "ping"})
      const number = block.sent
      const isLost = () => isClosed || block.state.seen < number
      setTimeout(() => isLost() && reconnect(isLost), SILENCE_MILLISECONDS)
    }
    setInterval(ping, PING_MILLISECONDS)
    addEventListener("online", ping)
    document.addEventListener("visibilitychange", ping)
  }

  behaviours.keeper = (block) => {
    block.send({event: "ready", value: twocutWishes})
    if (twocutWishes.saved) sendSavedWork(block)
    else greet()
    if (!("twocutSite" in globalThis)) watchConnection(block)
    addEventListener("beforeunload", (event) => {
      leftAt = performance.now()
      const wouldLose = !isWhole || Object.keys(arriving).length > 0 || twocutStore.trouble
      if (wouldLose && !isReconnecting && !twocutStore.isForgotten) event.preventDefault()
    })
  }

  /** @param {{texts: Record<string, string | null>, last?: WorkFacts}} piece @param {KitBlock} block */
  actions.keepWork = async ({texts, last}, block) => {
    for (const [key, text] of Object.entries(texts)) {
      arriving[key] = text === null ? null : (arriving[key] ?? "") + text
    }
    if (!last) return block.send({event: "more"})
    const [changes, troubleBefore] = [arriving, twocutStore.trouble]
    arriving = {}
    isWhole = last.isWhole
    await twocutStore.save(changes, last)
    if (twocutStore.trouble && !troubleBefore) toast(twocutStore.trouble, true)
  }

  /** @param {{done: Step[], undone: Step[]}} change */
  actions.keepProgress = ({done, undone}) => twocutStore.saveProgress(done, undone)

  /** @param {{reason: string}} message */
  actions.setWorkAside = ({reason}) => twocutStore.setAside(reason).catch(() => {})

  /** @param {{reason: string}} message */
  actions.setProgressAside = async ({reason}) => {
    await twocutStore.setProgressAside(twocutWishes.progress ?? "", reason).catch(() => {})
    toast(`Your progress in the course cannot be read, and is set aside. ${reason}`, true)
  }

  /** @param {unknown} _ @param {KitBlock} block */
  actions.listWork = async (_, block) => {
    const records = await twocutStore.others().catch(() => [])
    const works = records.map(({id, time, summary, aside, text}) => ({
      id: String(id),
      when: new Date(time).toLocaleString(undefined, {dateStyle: "medium", timeStyle: "short"}),
      summary: summary ? String(summary) : null,
      aside: aside ? String(aside) : null,
      opens: text === undefined,
    }))
    block.send({event: "list", value: {works, trouble: twocutStore.trouble}})
  }

  /** @param {{id: string}} button */
  actions.openWork = ({id}) => twocutStore.switchTo(id)

  /** @param {{id: string}} button */
  actions.downloadWork = async ({id}) => {
    const file = await twocutStore.read(id)
    if (!file) return toast("That work is no longer kept.", true)
    const href = URL.createObjectURL(file)
    Object.assign(document.createElement("a"), {href, download: file.name}).click()
    setTimeout(() => URL.revokeObjectURL(href), 60_000)
  }

  actions.forgetWork = () => twocutStore.forgetEverything()
}
