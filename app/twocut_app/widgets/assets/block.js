// A block in the browser: shows the server's HTML, and sends back what the user does to it.

const blocks = new Set()
const behaviours = {}
const actions = {
  // With `inPane`, only the block's own pane may scroll, so that the picture stays in sight.
  reveal({selector, inPane}, {el, view}) {
    if (inPane && getComputedStyle(view.parent.el).overflowY === "visible") return
    const target = selector ? el.querySelector(selector) : view.el
    requestAnimationFrame(() => target?.scrollIntoView({block: "nearest"}))
  },
  scrollToTop(_, block) {
    for (let view = block.view; view; view = view.parent) view.el.scrollTop = 0
  },
}
const LONGEST_TEXT = 2_000_000

class Block {
  constructor({model, el, view}) {
    Object.assign(this, {feed: new Feed(model), el, view, sent: 0, waiting: new Map(), state: {seen: 0}})
    view.shadow_el.adoptedStyleSheets = [styleSheet]
    this.feed.on("state", (state) => this.update(state))
    this.feed.on("told", (message) => actions[message.action](message, this))
    model.on("remove", () => blocks.delete(this))
    el.addEventListener("click", (event) => this.clicked(event.target.closest("button"), event.detail))
    el.addEventListener("input", ({target}) => this.edited(target))
    el.addEventListener("change", ({target}) => this.committed(target))
    el.addEventListener("focusout", ({target}) => target.typing && this.committed(target))
    watchTips(el)
    showTipsOnTap(el)
    this.update(this.feed.get("state"))
  }

  update(state) {
    const before = this.state
    this.state = state
    this.sent = Math.max(this.sent, this.state.seen)
    if (this.state.html !== before.html) morph(this.el, this.state.html)
    if (!before.classes) {
      this.el.className = `block ${this.state.classes}`
      this.view.el.toggleAttribute("data-grow", this.el.classList.contains("grow"))
      this.behaviour = behaviours[this.el.classList[1]]?.(this)
    }
    if (!this.busy) this.flush()
    showValues(this.el, (input) => this.waiting.has(input) || input.sentAs > this.state.seen)
    this.behaviour?.(this.state, before)
    this.el.setAttribute("aria-busy", this.busy)
    layOutSoon()
  }

  get busy() {
    return this.state.seen < this.sent
  }

  get showing() {
    return this.el.checkVisibility?.() ?? this.el.offsetParent !== null
  }

  send(message) {
    this.flush()
    this.feed.send({...message, number: ++this.sent})
    this.el.setAttribute("aria-busy", true)
  }

  // For streams of events: while one is in flight, only the newest from each source is kept.
  sendLatest(source, message) {
    this.waiting.set(source, message)
    if (!this.busy) this.flush()
  }

  flush() {
    const waiting = [...this.waiting]
    this.waiting.clear()
    for (const [source, message] of waiting) {
      this.send(message)
      if (source instanceof Element) source.sentAs = this.sent
    }
  }

  clicked(button, count) {
    if (!button || ("once" in button.dataset && (count > 1 || this.busy))) return
    if ("menu" in button.dataset) return openMenu(button)
    button.closest(".menu")?.hidePopover()
    if ("upload" in button.dataset) chooseFile(this, button)
    else if (button.dataset.control) this.send(controlMessage(button))
    else if (button.dataset.action) actions[button.dataset.action](button.dataset, this)
  }

  edited(input) {
    if (!("live" in input.dataset)) input.typing = isTextBox(input)
    else if (isSendable(input)) this.sendLatest(input, controlMessage(input))
  }

  committed(input) {
    if (!input.dataset.control || "live" in input.dataset || !isSendable(input)) return
    input.typing = false
    this.send(controlMessage(input))
    input.sentAs = this.sent
  }
}

// Once, after all that an answer changes. Left to itself, the browser would idle until the next
// frame and lay the page out only then.
let layingOut = null
function layOutSoon() {
  layingOut ??= Promise.resolve().then(() => {
    layingOut = null
    return document.body.offsetHeight
  })
}

function isSendable(input) {
  if (input.value.length <= LONGEST_TEXT) return true
  toast("That is too much text to paste. Save it as a file, and open the file.", true)
  return false
}

function controlMessage(element) {
  const value = element.type === "checkbox" ? element.checked : element.value
  return {control: Number(element.dataset.control), value}
}

function isTextBox(element) {
  return element.matches?.("textarea, input:not([type=checkbox], [type=range])") ?? false
}

function mount(context) {
  blocks.add(context.el.block = new Block(context))
}
