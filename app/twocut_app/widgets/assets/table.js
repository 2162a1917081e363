// A table's selection, pointer, keys and scrolling.

behaviours.table = (block) => {
  const {el} = block
  let pointed = null, chosen = null
  const rowHeight = () => el.querySelector("thead").offsetHeight || 1
  const rowsOnScreen = () => Math.floor(el.clientHeight / rowHeight()) - 1
  const rowOf = ({target}) => {
    const row = target.closest("[data-row]")
    return row ? Number(row.dataset.row) : null
  }

  function paint() {
    const marked = new Set([...block.state.marked, pointed])
    for (const row of el.querySelectorAll("[data-row]")) {
      const position = Number(row.dataset.row)
      row.ariaSelected = position === chosen
      row.classList.toggle("marked", marked.has(position))
    }
  }

  function reveal(position) {
    const top = position * rowHeight()
    el.scrollTop = Math.min(top, Math.max(el.scrollTop, top + 2 * rowHeight() - el.clientHeight))
  }

  function point(position) {
    if (position === pointed || !block.state.hovers) return
    pointed = position
    block.sendLatest("hover", {event: "hover", value: position})
    paint()
  }

  function choose(position) {
    if (position === null || !block.state.selects) return
    chosen = position
    block.sendLatest("select", {event: "select", value: position})
    paint()
  }

  function fetchRows() {
    const {count, window: [first, size]} = block.state
    const top = Math.floor(el.scrollTop / rowHeight())
    const spare = Math.max(0, size - rowsOnScreen() - 1)
    const wanted = Math.max(0, Math.min(top - (spare >> 1), count - size))
    const atEnd = wanted === 0 || wanted === count - size
    if (Math.abs(wanted - first) > (atEnd ? 0 : spare >> 2)) {
      block.sendLatest("scroll", {event: "scroll", value: wanted})
    }
  }

  el.addEventListener("scroll", fetchRows)
  el.addEventListener("pointerover", (event) => point(rowOf(event)))
  el.addEventListener("pointerleave", () => point(null))
  el.addEventListener("focusout", () => point(null))
  el.addEventListener("click", (event) => event.target.closest("[data-control]") || choose(rowOf(event)))
  el.addEventListener("keydown", (event) => {
    const {count, selects} = block.state
    const page = rowsOnScreen()
    const steps = {ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: count, Home: -count, Enter: 0}
    if (!(event.key in steps) || event.target.localName !== "table" || !count) return
    event.preventDefault()
    const from = (selects ? chosen : pointed) ?? -1
    const position = Math.max(0, Math.min(from + steps[event.key], count - 1))
    reveal(position)
    if (selects) choose(position)
    else point(position)
  })

  return (state, before) => {
    if (!block.busy) chosen = state.selected
    paint()
    if (state.reveal[1] === (before.reveal?.[1] ?? 0) || block.busy) return
    requestAnimationFrame(() => reveal(state.reveal[0]))
  }
}
