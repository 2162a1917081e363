// The browser's half of the keeper (see saving/keeper.py), and the way back from a lost connection.

{
  const PING_MILLISECONDS = 15_000
  // A connection that answers nothing for this long is taken for lost, as after a change of Wi-Fi.
  const SILENCE_MILLISECONDS = 30_000
  const RETYPING_MILLISECONDS = 120_000
  const LOST =
    "The connection to the server is lost. The page goes on by itself as soon as it is back."
  const FULL = "The server is back, but full. The page goes on by itself as soon as there is room."
  const LISTED = "Click the model's name, and look under Saved work."

  /** The texts of a save whose last piece is yet to come. @type {Record<string, string | null>} */
  let arriving = {}
  let isWhole = true
  let hadOwnWork = false
  let isReconnecting = false
  let leftAt = -Infinity
  /** @type {KitBlock | null} */
  let keeper = null

  const textBoxes = () =>
    [...blocks]
      .flatMap((block) => [...block.el.querySelectorAll("input, textarea")])
      .filter(isTextBox)
      .map((box) => /** @type {HTMLInputElement} */ (box))

  /** Hold on to text that the server has not had. Its `value` attribute is what the server knows. */
  const keepUnsentText = () => {
    const unsent = textBoxes().filter((box) => box.value !== box.getAttribute("value"))
    twocutStore.amend({unsent: unsent.map((box) => [box.ariaLabel, box.value])})
  }

  /** Type that text again, each in its box as soon as that is on the page. */
  const retypeUnsentText = () => {
    const left = (twocutStore.note.unsent ?? []).filter(([label, text]) => {
      const box = textBoxes().find((one) => one.ariaLabel === label)
      if (!box) return true
      box.value = text
      for (const kind of ["input", "change"]) box.dispatchEvent(new Event(kind, {bubbles: true}))
      return false
    })
    twocutStore.amend({unsent: left})
    if (left.length && performance.now() < RETYPING_MILLISECONDS) setTimeout(retypeUnsentText, 200)
  }

  /** @param {KitBlock} block @param {File | null} work */
  const sendWork = (block, work) => {
    if (work) upload(block, block.el.querySelector("[data-upload]"), work)
    else block.send({event: "nothing"})
  }

  /** @param {KitBlock} block */
  const sendSavedWork = async (block) => {
    const work = await twocutStore.load().catch(() => null)
    if (!work || twocutStore.note.tries <= WorkStore.MOST_TRIES) return sendWork(block, work)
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
    keeper = block
    block.send({event: "ready", value: twocutWishes})
    retypeUnsentText()
    addEventListener("pagehide", keepUnsentText)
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
    // A warning at the start is gone by the time that there is something to lose, so it comes again.
    const isNews = !troubleBefore || (last.summary && !hadOwnWork)
    hadOwnWork = Boolean(last.summary)
    if (twocutStore.trouble && isNews) toast(twocutStore.trouble, true)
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

  /** @param {{name: string}} message @param {KitBlock} block */
  actions.fetchWork = async ({name}, block) => {
    sendWork(block, await twocutStore.earlier(name).catch(() => null))
  }

  /** Go on with this tab's earlier work, or with a copy of another's. @param {{id: string}} button */
  actions.openWork = async ({id}) => {
    const own = twocutStore.note.tab
    const work = await twocutStore.read(id, ({tab, aside}) => tab === own && !aside)
    if (!work || !keeper) return toast("That work is no longer kept.", true)
    sendWork(keeper, work)
  }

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
