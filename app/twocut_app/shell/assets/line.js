// The browser's end of widgets/line.py. It keeps each component's latest values, since they may
// arrive before Bokeh has put the component on the page.
window.twocutLine = {values: new Map(), feeds: new Map()}

window.WebSocket = class extends WebSocket {
  constructor(url, protocols) {
    super(url, protocols)
    if (protocols?.[0] !== "bokeh") return
    const {values, feeds} = twocutLine
    twocutLine.send = (number, message) => this.send(JSON.stringify([number, message]))
    this.addEventListener("message", (event) => {
      if (event.data[0] !== "[") return
      event.stopImmediatePropagation()
      const changes = JSON.parse(event.data)
      for (const [number, name, value] of changes) {
        if (name !== "told") values.set(`${number} ${name}`, value)
      }
      for (const [number, name, value] of changes) feeds.get(number)?.announce(name, value)
    })
  }
}
