// Where the browser keeps saved work. It runs in the head of twocut's own page, before all else.
//
// IndexedDB holds a record for each work that a tab has had, and its JSON texts under [id, key].
// Only the server knows what the texts mean. sessionStorage, which a tab has to itself, says which
// records are its own. localStorage holds the progress in the course, which all tabs share.
// biome-ignore-all lint/correctness/noUnusedVariables: page.html makes the store.

class WorkStore {
  static KEPT_DAYS = 30
  // Restoring is given up after so many starts in a row that never got as far as saving.
  static MOST_TRIES = 3
  static PROGRESS = {key: "twocut_progress", version: 1}

  /** @param {string} served Tells this server's first model from another's. */
  constructor(served) {
    // Several servers may stand under one host name, each at its own path.
    this.name = `twocut ${location.pathname}`
    /** This tab's texts, by key. @type {Map<string, string>} */
    this.texts = new Map()
    /** The keys that the database has yet to get, or null for all. @type {Set<string> | null} */
    this.unwritten = null
    /** @type {Promise<unknown>} */
    this.writing = Promise.resolve()
    /** @type {string | null} Why the last write failed. */
    this.trouble = null
    this.isForgotten = false
    /** @type {Promise<IDBDatabase> | null} */
    this.opening = null

    /** @type {Partial<TabNote>} */
    const last = this.recall(() => JSON.parse(sessionStorage.getItem(this.name) ?? "{}")) ?? {}
    // The bare address of a server that has another model now is a wish for that model.
    const goesOn = last.sources && (location.hash || last.served === served)
    // A duplicated tab is given a copy of sessionStorage, in which the original is still open.
    const tab = (!last.isOpen && last.tab) || WorkStore.newId()
    const sources = goesOn ? (last.sources ?? []) : []
    const tries = (goesOn ? (last.tries ?? 0) : 0) + 1
    /** @type {TabNote} */
    this.note = {tab, id: "", sources, served, tries, isOpen: true, address: last.address ?? ""}
    this.note.unsent = goesOn ? last.unsent : []
    this.hasMoved = Boolean(location.hash) && WorkStore.address() !== last.address
    this.wasForgotten = Boolean(last.wasForgotten)
    /** @type {string | null} The record that was read. */
    this.loadedId = null
    this.amend({})
    addEventListener("pagehide", () => this.amend({isOpen: false}))
    this.otherTabs = this.recall(() => new BroadcastChannel(this.name)) // Firefox counts it as storage.
    this.otherTabs?.addEventListener("message", () => this.startAfresh())
  }

  // crypto.randomUUID exists only on HTTPS and on localhost.
  static newId() {
    return crypto.getRandomValues(new Uint32Array(3)).join("-")
  }

  /** The link and the place of the history's present entry. */
  static address() {
    return location.hash + (history.state ? JSON.stringify(history.state) : "")
  }

  /** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
  static answer(request) {
    return new Promise((resolve, reject) => {
      request.onsuccess = () => resolve(request.result)
      request.onerror = () => reject(request.error)
    })
  }

  /** The keys of all texts of one record. @param {string} id */
  static keysOf(id) {
    return IDBKeyRange.bound([id], [id, []])
  }

  /** What `use` gives, unless the browser forbids storage. @template T @param {() => T} use */
  recall(use) {
    try {
      return use()
    } catch {
      return null
    }
  }

  /** @param {Partial<TabNote>} changes */
  amend(changes) {
    if (this.isForgotten) return
    Object.assign(this.note, changes)
    this.recall(() => sessionStorage.setItem(this.name, JSON.stringify(this.note)))
  }

  /** Remember the address that goes with the saved work. */
  noteAddress() {
    this.amend({address: WorkStore.address()})
  }

  /**
   * Run `use` in one transaction, so that all of its changes are made or none.
   * @template T
   * @param {IDBTransactionMode} mode
   * @param {(tabs: IDBObjectStore, texts: IDBObjectStore) => T | Promise<T>} use
   */
  async transact(mode, use) {
    this.opening ??= new Promise((resolve) => {
      const request = indexedDB.open(this.name, 1)
      request.onupgradeneeded = () => {
        request.result.createObjectStore("tabs", {keyPath: "id"})
        request.result.createObjectStore("texts")
      }
      resolve(WorkStore.answer(request))
    })
    try {
      const transaction = (await this.opening).transaction(["tabs", "texts"], mode)
      const ended = new Promise((resolve, reject) => {
        transaction.oncomplete = resolve
        transaction.onabort = () => reject(transaction.error)
      })
      const used = use(transaction.objectStore("tabs"), transaction.objectStore("texts"))
      return (await Promise.all([used, ended]))[0]
    } catch (error) {
      this.opening = null // A phone closes the database of a tab that it puts to sleep.
      throw error
    }
  }

  /**
   * One record's work as a JSON document, or null if there is none.
   * @param {string} id
   * @param {(record: TabRecord) => boolean} goesOn Whether it keeps its name, and is no new copy.
   */
  read(id, goesOn = () => false) {
    return this.transact("readonly", async (tabs, texts) => {
      const range = WorkStore.keysOf(id)
      const requests = [tabs.get(id), texts.getAllKeys(range), texts.getAll(range)]
      const [record, keys, values] = await Promise.all(requests.map(WorkStore.answer))
      if (!record) return null
      if (record.text !== undefined) return new File([record.text], "twocut-progress.json")
      /** @type {Map<string, string | string[]>} */
      const parts = new Map([["twocut_work", JSON.stringify(record.version ?? null)]])
      if (record.work && goesOn(record)) parts.set("name", JSON.stringify(record.work))
      values.forEach((/** @type {string} */ text, /** @type {number} */ at) => {
        const [name, position] = String(keys[at][1]).split("/")
        if (position === undefined) parts.set(name, text)
        else parts.set(name, Object.assign(parts.get(name) ?? [], {[Number(position)]: text}))
      })
      const lines = [...parts].map(([name, text]) => {
        return `${JSON.stringify(name)}: ${Array.isArray(text) ? `[${text.flat()}]` : text}`
      })
      return new File([`{${lines.join(",\n")}}\n`], "twocut-work.json")
    })
  }

  /** The work that this tab goes on with, or null. */
  async load() {
    for (const id of this.note.sources) {
      const work = await this.read(id, () => true)
      if (work) this.loadedId = id
      if (work) return work
    }
    return null
  }

  /** The work of this name: the tab's own, or that of the tab it was copied from. @param {string} name */
  async earlier(name) {
    await this.writing
    /** @type {TabRecord[]} */
    const records = await this.transact("readonly", (tabs) => WorkStore.answer(tabs.getAll()))
    const named = records.filter(({work, aside}) => work === name && !aside)
    const record = named.find(({tab}) => tab === this.note.tab) ?? named[0]
    return record ? this.read(record.id, () => true) : null
  }

  /** Each work has a record of its own, so one that is replaced stays as it was last saved.
   * @param {Record<string, string | null>} changes @param {WorkFacts} facts */
  save(changes, {version, work, summary, replaces}) {
    if (replaces) {
      this.texts.clear()
      this.unwritten = null
      this.amend({id: `${this.note.tab} ${work}`})
    }
    for (const [key, text] of Object.entries(changes)) {
      if (text === null) this.texts.delete(key)
      else this.texts.set(key, text)
      this.unwritten?.add(key)
    }
    const {tab, id, sources} = this.note
    const [now, unwritten] = [new Map(this.texts), this.unwritten]
    this.unwritten = new Set()
    if (sources[0] !== id) this.amend({sources: [id, ...sources.slice(0, 2)]})
    this.noteAddress()
    const write = this.transact("readwrite", async (tabs, texts) => {
      // The record is gone if the tab lay unused for a month, or the browser's data were cleared.
      const isThere = await WorkStore.answer(tabs.count(id))
      if (this.isForgotten) return
      const keys = isThere && !this.trouble ? unwritten : null
      if (!keys) texts.delete(WorkStore.keysOf(id))
      for (const key of keys ?? now.keys()) {
        if (now.has(key)) texts.put(now.get(key), [id, key])
        else texts.delete([id, key])
      }
      tabs.put({id, tab, work, version, summary, time: Date.now()})
      tabs.transaction.commit()
    })
    const written = write.then(() => {
      this.trouble = null
      if (this.note.tries && this.note.id === id) this.amend({tries: 0, sources: [id]})
    })
    this.writing = written.catch((error) => {
      const cause = error?.name === "QuotaExceededError" ? "it has no room" : "it allows no storage"
      this.trouble = `This browser cannot keep your work, as ${cause}. A reload or a lost connection would lose it, so save what you need as a file.`
    })
    return this.writing
  }

  /** Mark the work that was read, so that it stays as it is. @param {string} reason */
  setAside(reason) {
    const id = this.loadedId
    this.amend({sources: []})
    return this.transact("readwrite", async (tabs) => {
      const record = id && (await WorkStore.answer(tabs.get(id)))
      if (record) tabs.put({...record, aside: reason})
    })
  }

  /** The records of all other work, newest first. Old ones are removed, unless they were set aside. */
  others() {
    return this.transact("readwrite", async (tabs, texts) => {
      /** @type {TabRecord[]} */
      const records = await WorkStore.answer(tabs.getAll())
      const oldest = Date.now() - WorkStore.KEPT_DAYS * 24 * 3600 * 1000
      const others = records.filter(({id}) => id !== this.note.id && id !== this.note.sources[0])
      for (const {id} of others.filter(({time, aside}) => time < oldest && !aside)) {
        tabs.delete(id)
        texts.delete(WorkStore.keysOf(id))
      }
      return others
        .filter(({time, summary, aside}) => aside || (summary && time >= oldest))
        .sort((first, second) => second.time - first.time)
    })
  }

  /** The progress as JSON, or null on a first visit. */
  takeProgress() {
    const text = this.recall(() => localStorage.getItem(this.name))
    if (text === null) this.writeProgress([])
    return text
  }

  /** Change the progress as it now stands, which another tab may have added to.
   * @param {Step[]} done @param {Step[]} undone */
  saveProgress(done, undone) {
    const {key, version} = WorkStore.PROGRESS
    const saved = this.recall(() => JSON.parse(localStorage.getItem(this.name) ?? "null"))
    if (saved?.[key] > version) return // A newer twocut has written it since.
    const changed = new Set([...done, ...undone].map(String))
    /** @type {Step[]} */
    const before = Array.isArray(saved?.done) ? saved.done : []
    this.writeProgress([...before.filter((step) => !changed.has(String(step))), ...done])
  }

  /** @param {Step[]} done */
  writeProgress(done) {
    const {key, version} = WorkStore.PROGRESS
    if (this.isForgotten) return
    this.recall(() => localStorage.setItem(this.name, JSON.stringify({[key]: version, done})))
  }

  /** @param {string} text @param {string} reason */
  async setProgressAside(text, reason) {
    const record = {id: WorkStore.newId(), summary: "Progress in the course", time: Date.now()}
    await this.transact("readwrite", (tabs) => void tabs.put({...record, text, aside: reason}))
    if (localStorage.getItem(this.name) === text) this.writeProgress([])
  }

  /** Remove all that twocut keeps in this browser, and start every open tab afresh. */
  async forgetEverything() {
    this.isForgotten = true
    this.otherTabs?.postMessage("forget")
    for (const key of [this.name, "twocut-dark"]) this.recall(() => localStorage.removeItem(key))
    const clear = this.transact("readwrite", (...stores) => stores.map((store) => store.clear()))
    await clear.catch(() => {}) // Where nothing can be opened, nothing was kept.
    this.startAfresh()
  }

  startAfresh() {
    this.isForgotten = true
    this.recall(() => sessionStorage.setItem(this.name, JSON.stringify({wasForgotten: true})))
    location.replace(location.pathname)
  }
}
