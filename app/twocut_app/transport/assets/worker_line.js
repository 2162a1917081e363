// The page's end of the line to Python in a worker (see worker.py). It follows direct.js.
//
// A worker in the middle of a job hears no message, and a plain host allows no shared memory. But it
// can make a blocking request, which the site's service worker answers. So during a job, the frames
// that the worker has yet to take are left with the service worker too.
// biome-ignore-all lint/correctness/noUnusedVariables: the site's page.js makes the line.

class WorkerLine {
  /** @param {Worker} worker */
  constructor(worker) {
    this.worker = worker
    this.name = crypto.getRandomValues(new Uint32Array(3)).join("-")
    /** Each frame that is not known to be taken, with its number. @type {[number, string][]} */
    this.untaken = []
    this.sent = 0
    this.isBusy = false
    /** @type {(frame: string) => void} */
    this.deliver = () => {}
    /** @type {BokehDocument | null} */
    this.document = null
    /** Frames are handled in order, and none before the document is there. @type {Promise<unknown>} */
    this.handled = Promise.resolve()
  }

  /** Put Python's document into this element. @param {string} item @param {HTMLElement} element */
  show(item, element) {
    this.deliver = openDirectChannel((frame) => this.send(frame))
    this.handled = Bokeh.embed.embed_item(JSON.parse(item), element).then(() => {
      const [document] = Bokeh.documents
      this.document = document
      document.on_change((change) => {
        const changes = (change.events ?? [change]).filter(({sync}) => sync)
        if (changes.length) this.send(JSON.stringify(document.create_json_patch(changes)))
      }, true)
    })
    return this.handled
  }

  /** @param {string} frame */
  send(frame) {
    this.sent += 1
    this.untaken.push([this.sent, frame])
    this.worker.postMessage({frames: this.untaken.slice(-1)})
    this.leaveMail()
  }

  /** @param {LineMessage} message */
  receive({frame, taken, isBusy}) {
    const hasBegun = isBusy && !this.isBusy
    this.isBusy = isBusy
    this.untaken = this.untaken.filter(([number]) => number > taken)
    if (hasBegun) this.leaveMail()
    if (frame === undefined) return
    const handle = () =>
      frame[0] === "[" ? this.deliver(frame) : this.document?.apply_json_patch(JSON.parse(frame))
    this.handled = this.handled.then(handle).catch(reportError)
  }

  leaveMail() {
    if (!this.isBusy || !this.untaken.length) return
    navigator.serviceWorker?.controller?.postMessage({mailbox: this.name, frames: this.untaken})
  }
}
