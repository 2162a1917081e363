// Opens and closes a dialog as the server says, and tells it when the user closes one.

behaviours.dialog = (block) => {
  const dialog = block.el.querySelector("dialog")
  dialog.addEventListener("close", () => {
    if (block.state.open && !dialog.open) block.send({event: "close"})
  })
  dialog.addEventListener("pointerdown", ({target}) => target === dialog && dialog.close())
  return (state, before) => {
    if (!state.open) return dialog.close()
    const opens = !dialog.open && !(before.open && block.busy)
    if (opens) dialog.showModal()
    // New content may have taken the place of whatever had the focus.
    if (opens || (dialog.open && !dialog.matches(":focus-within"))) dialog.querySelector("section").focus()
  }
}
