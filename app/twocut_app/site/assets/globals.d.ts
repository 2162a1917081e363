// What the site's scripts share, and the parts of Pyodide, of service workers and of Node they use.

type PackFiles = Map<string, Uint8Array<ArrayBuffer>>

interface SiteFile {
  url: string
  size: number
}

/** One build, as build.py describes it. Its addresses are relative to the page. */
declare const twocutSite: {
  build: string
  files: string[]
  worker: string
  scripts: Record<string, string>
  /** That of the engines comes first. */
  packs: SiteFile[]
}

interface WorkerStart {
  packs: SiteFile[]
  scripts: Record<string, string>
  cacheName: string
  /** Where the service worker has the page's frames, if there is one. */
  mailbox: string | null
  /** An address that the page revokes to stop the jobs, if there is no mailbox. */
  stopSignal: string | null
  wishes: string
}

/** `WorkerTab` of tab.py. */
interface PythonTab {
  item: string
  work(): number
  cancel_jobs(): void
}

interface Pyodide {
  FS: {
    mkdirTree(path: string): void
    writeFile(path: string, bytes: Uint8Array, options: {canOwn: boolean}): void
  }
  runPython(code: string): unknown
  pyimport(name: "twocut_app.site.tab"): {WorkerTab(host: object, wishes: string): PythonTab}
  registerJsModule(name: string, module: object): void
  mountNodeFS(at: string, folder: string): void
}

interface ServiceEvent {
  data: {mailbox?: string; frames?: unknown}
  request: Request
  waitUntil(promise: Promise<unknown>): void
  respondWith(response: Response | Promise<Response>): void
}

interface ServiceWorkerScope {
  registration: {scope: string}
  clients: {claim(): Promise<void>}
  skipWaiting(): Promise<void>
  addEventListener(name: string, listener: (event: ServiceEvent) => void): void
}

declare const process: {
  cwd(): string
  exit(status: number): never
  on(name: "uncaughtException", listener: (error: Error) => void): void
}

declare module "node:fs" {
  function readFileSync(path: string): Uint8Array<ArrayBuffer>
  function writeFileSync(path: string, bytes: Uint8Array): void
}
