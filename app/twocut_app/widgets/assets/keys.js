// Keyboard shortcuts: a key presses whichever showing control claims it with `data-key`.

function keyName(key) {
  const arrows = {ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓", " ": "Space"}
  return arrows[key] ?? key
}

function keyedControls(scope) {
  return [...blocks]
    .filter((block) => block.showing && isWithin(block.view, scope))
    .flatMap((block) => [...block.el.querySelectorAll("[data-key]")])
}

function pressedKey(event) {
  if (!event.ctrlKey && !event.metaKey) return event.key
  return `Ctrl+${event.shiftKey ? "Shift+" : ""}${event.key.toLowerCase()}`
}

function usesKeyItself(element, key) {
  // A dialog that has just closed keeps the focus for a frame.
  if (element.closest?.("dialog:not([open])")) return false
  // A presenter's clicker sends these, and must work whatever was touched last.
  if (key.startsWith("Page")) return Boolean(element.closest?.("dialog, textarea, .menu"))
  // The browser's own undo knows nothing of text that the server put in a live box.
  if (/^Ctrl\+(z|y|Shift\+z)$/.test(key) && element.matches?.("textarea[data-live]")) return false
  if (isTextBox(element) || element.closest?.("dialog, select, .menu")) return true
  if (element.type === "range") return /^(Arrow|Home|End)/.test(key)
  return [" ", "Enter"].includes(key) && element.matches?.("button, input, summary, a")
}

function pressShortcut(event, scope) {
  const key = pressedKey(event)
  if (event.defaultPrevented || event.altKey || usesKeyItself(event.composedPath()[0], key)) return
  const control = keyedControls(scope).find((element) => element.dataset.key === key)
  if (!control) return
  event.preventDefault()
  // A held key must not run ahead of the server.
  if (event.repeat && [...blocks].some((block) => block.busy)) return
  for (const block of blocks) block.flush()
  if (control.role !== "group") return control.click()
  const options = [...control.querySelectorAll("button:enabled")]
  const current = options.findIndex((option) => option.ariaPressed === "true")
  options[(current + 1) % options.length]?.click()
}
