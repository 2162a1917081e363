"""Timing inside the page, for the benchmarks. Evaluate `STOPWATCH` on the plane, once."""

STOPWATCH = """({plane}) => {
    window.nextFrame = () => new Promise(requestAnimationFrame)
    // A message posted from a frame is handled once that frame is painted.
    window.painted = () => new Promise(done => requestAnimationFrame(() => {
        const {port1, port2} = new MessageChannel()
        port1.onmessage = done
        port2.postMessage(null)
    }))
    const waiting = {}
    for (const change of ["answered", "drawing"]) plane.model.on(change, () => waiting[change]?.())
    // Milliseconds from `act` to the end of the frame that shows the server's whole answer.
    window.trip = async (change, act) => {
        const start = performance.now()
        await new Promise(arrived => { waiting[change] = arrived; act() })
        await painted()
        return performance.now() - start
    }
    window.askNothing = () => trip("answered", () => plane.channel.send({kind: "nothing"}))
    window.emptyTrip = () => nextFrame().then(askNothing)
}"""
