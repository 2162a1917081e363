// The browser's end of the direct channel (see direct.py). It runs on twocut's own page alone,
// after Bokeh has loaded and before it connects.
//
// It assumes that Bokeh's `ClientConnection.connect` opens `socket` and sets its `onmessage`.
// Where that fails, `twocutDirect` stays undefined and the components use Bokeh's own messages.

/**
 * Open the channel on `write`. The result takes each frame that Python sends.
 * @param {(frame: string) => void} write
 */
function openDirectChannel(write) {
  /** @type {DirectChannel["send"]} */
  const send = (number, message) => write(JSON.stringify([number, message]))
  // Components keep this object, so a new socket must not replace it.
  const channel = globalThis.twocutDirect ?? {values: new Map(), feeds: new Map(), send}
  globalThis.twocutDirect = Object.assign(channel, {send})

  return (/** @type {string} */ frame) => {
    /** @type {[number, string, unknown][]} */
    const changes = JSON.parse(frame)
    // A value may arrive before Bokeh has put its component on the page, so the latest is kept.
    for (const [number, name, value] of changes) {
      if (name !== "told") channel.values.set(`${number} ${name}`, value)
    }
    for (const [number, name, value] of changes) channel.feeds.get(number)?.announce(name, value)
  }
}

// The static site has a worker in the socket's place.
if (!("twocutSite" in globalThis)) {
  /** Take our frames from Bokeh's socket, and leave it the rest. @param {unknown} socket */
  const share = (socket) => {
    if (!(socket instanceof WebSocket) || !socket.onmessage) return fallBack("it has no socket")
    const toBokeh = socket.onmessage.bind(socket)
    const deliver = openDirectChannel((frame) => {
      if (socket.readyState <= WebSocket.OPEN) socket.send(frame)
    })
    socket.onmessage = (event) => (event.data[0] === "[" ? deliver(event.data) : toBokeh(event))
  }

  /** @param {unknown} cause */
  const fallBack = (cause) => {
    console.warn(`twocut uses Bokeh's own messages, as Bokeh's connection has changed: ${cause}`)
  }

  try {
    const {prototype} = Bokeh.require("client/connection").ClientConnection
    const {connect} = prototype
    prototype.connect = function (...options) {
      const connected = connect.apply(this, options)
      share(this.socket)
      return connected
    }
  } catch (error) {
    fallBack(error)
  }
}
