"""Timing inside the page, for the benchmarks. Evaluate `STOPWATCH` on the plane, once."""

STOPWATCH = """({plane}) => {
    window.nextFrame = () => new Promise(requestAnimationFrame)
    // A message posted from a frame is handled once that frame is painted.
    window.painted = () => new Promise(done => requestAnimationFrame(() => {
        const {port1, port2} = new MessageChannel()
        port1.onmessage = done
        port2.postMessage(null)
    }))
    const waiting = new Map()
    // Milliseconds from `act` to the end of the frame that shows the server's whole answer. The
    // receipt, a change to this value of this component, comes with the answer's last part.
    window.trip = async (feed, receipt, act) => {
        if (!waiting.has(feed)) feed.on(receipt, () => waiting.get(feed)())
        const start = performance.now()
        await new Promise(arrived => { waiting.set(feed, arrived); act() })
        await painted()
        return performance.now() - start
    }
    window.planeTrip = act => trip(plane.feed, "answered", act)
    window.askNothing = () => planeTrip(() => plane.channel.send({kind: "nothing"}))
    window.emptyTrip = () => nextFrame().then(askNothing)
}"""
