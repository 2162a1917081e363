// The parts of Bokeh and Panel that the scripts in this folder use, and what they share.

interface BokehConnection {
  socket?: unknown
  connect(...options: unknown[]): unknown
}

interface BokehView {
  el: HTMLElement
  parent: BokehView | null
  model: {document: {roots(): Partial<CommManager>[]}}
}

interface CommManager {
  _event_buffer: {sync?: boolean}[]
  process_events(): void
}

interface BokehChange {
  sync?: boolean
  /** Those of a batch. */
  events?: BokehChange[]
}

interface BokehDocument {
  on_change(listener: (change: BokehChange) => void, allowBatches: boolean): void
  create_json_patch(changes: BokehChange[]): unknown
  apply_json_patch(patch: unknown): void
}

/** What the worker sends: perhaps a frame, how many it has taken, and whether a job is running. */
interface LineMessage {
  frame?: string
  taken: number
  isBusy: boolean
}

declare const Bokeh: {
  documents: BokehDocument[]
  embed: {embed_item(item: unknown, element: HTMLElement): Promise<unknown>}
  require(module: "client/connection"): {ClientConnection: {prototype: BokehConnection}}
}

interface DirectChannel {
  /** The latest of each value, under the component's number, a space and the value's name. */
  values: Map<string, unknown>
  /** The components on the page, by number. */
  feeds: Map<number, {announce(name: string, value: unknown): void}>
  send(number: number, message: unknown): void
}

declare var twocutDirect: DirectChannel | undefined
