// Opens and closes a dialog as the server says, and tells it when the user closes one.

behaviours.dialog = (block) => {
  const dialog = block.el.querySelector("dialog")
  dialog.addEventListener("close", () => {
    if (block.state.open && !dialog.open) block.send({event: "close"})
  })
  dialog.addEventListener("pointerdown", ({target}) => target === dialog && dialog.close())
  return (state, before) => {
    if (!state.open) return dialog.close()
    if (before.open && (dialog.open || block.busy)) return
    dialog.showModal()
    dialog.querySelector("section").focus()
  }
}
