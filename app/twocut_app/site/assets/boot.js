// Starts Pyodide and HiGHS from the packs (see packs.py). It is joined to worker.js and to node.js.
// biome-ignore-all lint/correctness/noUnusedVariables: the scripts joined to this one call these.

/** The files of a pack, by path. @param {Blob} pack @returns {Promise<PackFiles>} */
async function unpack(pack) {
  const inflated = pack.stream().pipeThrough(new DecompressionStream("gzip"))
  const bytes = new Uint8Array(await new Response(inflated).arrayBuffer())
  let end = 4 + new DataView(bytes.buffer).getUint32(0, true)
  /** @type {[string, number][]} */
  const index = JSON.parse(new TextDecoder().decode(bytes.subarray(4, end)))
  return new Map(
    index.map(([path, size]) => {
      end += size
      return [path, bytes.subarray(end - size, end)]
    }),
  )
}

/**
 * Python, with the packages installed and HiGHS as the module `highs_js`.
 * @param {Record<string, string>} scripts The address of each script of the engines.
 * @param {string} indexURL Where Pyodide finds its WebAssembly and its standard library.
 * @param {PackFiles} engines
 * @param {Promise<PackFiles>[]} packages Pyodide starts while they are still on their way.
 */
async function startPython(scripts, indexURL, engines, packages) {
  const names = ["pyodide.mjs", "pyodide.asm.mjs", "highs.mjs"]
  const [loader, emscripten, highs] = await Promise.all(names.map((name) => import(scripts[name])))
  const solver = highs.default({wasmBinary: engines.get("highs.wasm"), locateFile: String})
  /** @type {Pyodide} */
  const pyodide = await loader.loadPyodide({indexURL, createPyodideModule: emscripten.default})
  const root = pyodide.runPython("import site; site.getsitepackages()[0]")
  const folders = new Set()
  for (const files of packages) {
    for (const [path, bytes] of await files) {
      const folder = path.slice(0, path.lastIndexOf("/") + 1)
      if (!folders.has(folder)) pyodide.FS.mkdirTree(`${root}/${folder}`)
      folders.add(folder)
      pyodide.FS.writeFile(`${root}/${path}`, bytes, {canOwn: true})
    }
  }
  pyodide.registerJsModule("highs_js", {highs: await solver})
  pyodide.runPython("import importlib; importlib.invalidate_caches()")
  return pyodide
}
