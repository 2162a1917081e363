// What floats over the page: tooltips, menus and messages.

function placeBelow(popup, anchor, centred) {
  const box = anchor.getBoundingClientRect()
  const {offsetWidth: width, offsetHeight: height} = popup
  const left = centred ? box.left + (box.width - width) / 2 : box.left
  const fitsBelow = box.bottom + height + 12 < innerHeight
  popup.style.left = `${Math.max(8, Math.min(left, innerWidth - width - 8))}px`
  popup.style.top = `${Math.max(8, fitsBelow ? box.bottom + 6 : box.top - height - 6)}px`
}

function openMenu(button) {
  const menu = button.nextElementSibling
  menu.showPopover()
  placeBelow(menu, button, false)
  const items = () => [...menu.querySelectorAll("button:enabled")]
  items()[0]?.focus()
  menu.onkeydown = (event) => {
    const step = {ArrowDown: 1, ArrowUp: -1}[event.key]
    if (!step) return
    event.preventDefault()
    items().at((items().indexOf(event.target) + step) % items().length).focus()
  }
}

// Popups live beside a block's content, where the palette reaches them and morphing does not.
function floating(root, className) {
  const popup = root.querySelector(`.${className}`) ?? document.createElement("div")
  if (!popup.isConnected) root.append(Object.assign(popup, {className, popover: "manual"}))
  return popup
}

let tipTimer, shownTip

function hideTip() {
  clearTimeout(tipTimer)
  shownTip?.remove()
}

function offerTip(target, delay) {
  hideTip()
  const anchor = target.closest?.("[data-tip]") ?? clipped(target.closest?.("td"))
  if (!anchor) return
  tipTimer = setTimeout(() => {
    if (!anchor.isConnected) return
    const {tip = anchor.textContent, key} = anchor.dataset
    shownTip = floating(anchor.getRootNode(), "tip")
    shownTip.role = "tooltip"
    shownTip.textContent = key ? `${tip} (${keyName(key)})` : tip
    shownTip.showPopover()
    placeBelow(shownTip, anchor, true)
  }, delay)
}

function clipped(cell) {
  return cell && cell.scrollWidth > cell.clientWidth ? cell : null
}

function watchTips(element) {
  element.addEventListener("pointerover", ({target}) => offerTip(target, 350))
  element.addEventListener("focusin", ({target}) => {
    if (target.matches("abbr, :is(button, input, select):focus-visible")) offerTip(target, 350)
  })
  for (const name of ["pointerleave", "pointerdown", "focusout", "keydown"]) {
    element.addEventListener(name, hideTip)
  }
}

// A message fades by itself; an error stays until it is closed or another message comes.
function toast(text, error, block) {
  const {view} = [block, ...blocks].find((candidate) => candidate?.showing)
  for (const other of blocks) other.view.shadow_el.querySelector(".toast")?.remove()
  const popup = floating(view.shadow_el, "toast")
  const close = Object.assign(document.createElement("button"), {textContent: "×"})
  close.ariaLabel = "Dismiss"
  close.onclick = () => popup.remove()
  popup.append(Object.assign(document.createElement("span"), {textContent: text}), close)
  popup.role = error ? "alert" : "status"
  // Whatever lies outside an open dialog cannot be clicked.
  if ([...blocks].some(({el}) => el.querySelector("dialog[open]"))) close.remove()
  popup.showPopover()
  if (!error || !close.isConnected) setTimeout(() => popup.remove(), 4000 + 40 * text.length)
}

actions.toast = ({text, error}) => toast(text, error)
