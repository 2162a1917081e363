// Runs the Python code of task.json under Pyodide in Node (see node.py). It follows boot.js.

{
  const run = async () => {
    const {readFileSync, writeFileSync} = await import("node:fs")
    const {code, mounts} = JSON.parse(new TextDecoder().decode(readFileSync("task.json")))
    const read = (/** @type {string} */ name) => unpack(new Blob([readFileSync(name)]))
    const engines = await read("engines")
    for (const [path, bytes] of engines) writeFileSync(path, bytes)
    const names = ["pyodide.mjs", "pyodide.asm.mjs", "highs.mjs"]
    const scripts = Object.fromEntries(names.map((name) => [name, `./${name}`]))
    const packages = [read("libraries"), read("twocut")]
    const pyodide = await startPython(scripts, `${process.cwd()}/`, engines, packages)
    for (const [at, folder] of Object.entries(mounts)) pyodide.mountNodeFS(at, folder)
    Object.assign(globalThis, {XMLHttpRequest: class {}}) // Panel imports the name.
    pyodide.runPython(code)
  }
  /** Node's own report would quote a whole minified script. @param {Error} error */
  const fail = (error) => {
    console.error(error?.message ?? error)
    process.exit(1)
  }
  process.on("uncaughtException", fail)
  run().then(() => process.exit(0), fail)
}
