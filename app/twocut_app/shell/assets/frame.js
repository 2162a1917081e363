// The header's share of the work: the address bar, dropped files, the theme and the keys.

function currentLink() {
  // A link that is too long is refused by the server; one far too long would end the connection.
  return location.hash.slice(1, 100_000)
}

function tellOfMove(block) {
  block.send({event: "link", value: {link: currentLink(), place: history.state}})
  block.lastMove = block.sent
}

function writeAddress(block, {link, place, push, seen}) {
  // While the server has yet to hear of a move through the history, its link is out of date.
  if (seen >= (block.lastMove ?? 0)) {
    history[push ? "pushState" : "replaceState"](place, "", `#${link}`)
    twocutStore.noteAddress()
  }
}

function followAddressBar(block) {
  block.send({event: "start", value: twocutWishes})
  if (JSON.stringify([currentLink(), history.state]) !== JSON.stringify([twocutWishes.link, twocutWishes.place])) tellOfMove(block)
  addEventListener("popstate", () => tellOfMove(block))
  addEventListener("pageshow", ({persisted}) => persisted && location.reload())
}

function acceptDrops(block, area) {
  const hasFiles = (event) => event.dataTransfer.types.includes("Files")
  let timer
  area.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return
    event.preventDefault()
    block.el.classList.add("dropping")
    clearTimeout(timer)
    timer = setTimeout(() => block.el.classList.remove("dropping"), 400)
  })
  area.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return
    event.preventDefault()
    block.el.classList.remove("dropping")
    const aimedAt = event.composedPath().find((element) => element.matches?.("[data-upload]"))
    const button = aimedAt ?? block.el.querySelector("[data-upload]")
    const owner = [...blocks].find((candidate) => candidate.el.contains(button))
    upload(owner, button, event.dataTransfer.files[0])
  })
  area.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain")
    if (!text.trim() || isTextBox(event.composedPath()[0])) return
    upload(block, block.el.querySelector("[data-upload]"), new File([text], "pasted"))
  })
}

// The focus would be lost with the view that holds it.
function focusOnView(block, keyed) {
  let focused = document.activeElement
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement
  // If the old view was hidden first, the focus has already left the element that got the key.
  if (focused === document.body && keyed) focused = keyed
  if (focused === document.body || block.el.contains(focused) || focused.closest("dialog")) return
  block.el.querySelector("nav [aria-pressed=true]").focus()
}

function shownErrors() {
  return [...blocks].flatMap(({view}) => [...view.shadow_el.querySelectorAll(".toast[role=alert]")])
}

behaviours.frame = (block) => {
  const root = block.view.parent
  const {ownsWindow} = block.state
  const area = ownsWindow ? document : root.el
  if (ownsWindow) followAddressBar(block)
  else fitIntoHost(root)
  acceptDrops(block, area)
  root.el.addEventListener("pointerup", pointInChart)
  area.addEventListener("keydown", (event) => pressShortcut(event, root))
  let keyed = null
  area.addEventListener("keydown", (event) => (keyed = event.composedPath()[0]), true)
  area.addEventListener("pointerdown", () => (keyed = null), true)
  // An error that was on show before the user's last click or key goes when that leads elsewhere.
  let oldErrors = []
  for (const name of ["keydown", "pointerdown"]) area.addEventListener(name, () => (oldErrors = shownErrors()), true)

  return (state, before) => {
    if (before.model && state.model !== before.model) shownErrors().forEach((error) => error.remove())
    if (state.view !== before.view || state.address?.link !== before.address?.link) oldErrors.forEach((error) => error.remove())
    if (ownsWindow && before.view && state.view !== before.view) focusOnView(block, keyed)
    if (state.message && state.message[0] !== before.message?.[0]) {
      toast(state.message[1], state.message[2], block)
    }
    for (const [name, value] of Object.entries(state.variables)) {
      if (value !== before.variables?.[name]) root.el.style.setProperty(name, value)
    }
    // Changes made while the page loaded are replayed over it, so an older state may pass by.
    if (state.address && state.address.number !== before.address?.number) {
      writeAddress(block, state.address)
    }
    if (ownsWindow) document.title = state.title
  }
}

actions.remember = ({dark}) => {
  try {
    localStorage.setItem("twocut-dark", dark)
  } catch {} // The browser may forbid storage.
}

// A term's tip shows when it is pointed at, so the help lists them all for the keyboard.
function tipsOnShow(header) {
  const label = (element) => element.ariaLabel ?? element.textContent.trim()
  return [...blocks]
    .filter((block) => block !== header && block.showing && isWithin(block.view, header.view.parent))
    .flatMap((block) => [...block.el.querySelectorAll("[data-tip]:not(.table td *, dialog *)")])
    .filter(label)
    .map((element) => [label(element), element.dataset.tip])
}

actions.help = (_, block) => {
  const keys = keyedControls(block.view.parent).map((control) => [keyName(control.dataset.key), control.ariaLabel])
  block.send({event: "help", value: {keys, tips: tipsOnShow(block)}})
}

actions.share = (_, block) => block.send({event: "share", value: location.href.split("#")[0]})

// The clipboard API exists only on HTTPS and on localhost, and a class is served on neither.
actions.copy = (_, block) => {
  block.el.querySelector("input").select()
  toast(document.execCommand("copy") ? "The link is copied." : "Press Ctrl+C to copy.", false, block)
}
