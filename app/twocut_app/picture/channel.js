// How the plane talks to the server.

// Milliseconds, after which a request is taken for lost with its connection.
const PATIENCE = 30_000

/** One request in flight. While it is out, a newer move replaces the one that waits. */
class Channel {
  constructor(model, onChange) {
    Object.assign(this, {model, onChange, waiting: [], busy: false})
    model.on("answered", () => this.next())
  }

  send(request) {
    const isMove = ["drag", "view", "hover", "size"].includes(request.kind)
    if (isMove && this.waiting.at(-1)?.kind == request.kind) this.waiting.pop()
    this.waiting.push(request)
    if (!this.busy) this.next()
  }

  next() {
    this.busy = this.waiting.length > 0
    clearTimeout(this.timer)
    if (this.busy) {
      this.model.send_msg(this.waiting.shift())
      this.timer = setTimeout(() => this.next(), PATIENCE)
    }
    this.onChange(this.busy)
  }
}
