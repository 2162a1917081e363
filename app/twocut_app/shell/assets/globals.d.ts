// What the scripts for saved work share, and what they use of the widgets' scripts.

/** A lesson's name, and a step of it counted from 0. */
type Step = [string, number]

/** What a tab remembers of itself over a reload. */
interface TabNote {
  tab: string
  /** The record that it saves to. */
  id: string
  /** The records that it may go on from. The first that exists counts. */
  sources: string[]
  served: string
  /** How many times it has started since it last saved. */
  tries: number
  isOpen: boolean
  address: string
  /** The label and text of each box that the server had not heard from when the page went. */
  unsent?: [string | null, string][]
  wasForgotten?: boolean
}

interface TabRecord {
  id: string
  /** The tab that wrote it, and the work's name. Version 1 has neither. */
  tab?: string
  work?: string
  time: number
  version?: number
  summary: string | null
  /** Why it was set aside. */
  aside?: string
  /** The whole document, if this is progress that was set aside. */
  text?: string
}

/** What the server says with the last piece of a save. */
interface WorkFacts {
  version: number
  /** The name by which the browser's history knows this work. */
  work: string
  summary: string | null
  /** False if something was too large to keep. */
  isWhole: boolean
  /** Whether these texts take the place of all earlier ones. */
  replaces: boolean
}

interface KitBlock {
  el: HTMLElement
  sent: number
  state: {seen: number}
  view: {
    shadow_el: ShadowRoot
    model: {document: {on_event(name: string, listener: () => void): void}}
  }
  send(message: {event: string; value?: unknown}): void
}

declare var twocutStore: WorkStore
declare var twocutWishes: {dark: boolean; link: string; saved: boolean; progress: string | null}

declare const blocks: Set<KitBlock>
declare const behaviours: Record<string, (block: KitBlock) => unknown>
declare const actions: Record<string, (message: never, block: KitBlock) => unknown>
declare function toast(text: string, error: boolean): void
declare function isTextBox(element: Element): boolean
declare function upload(block: KitBlock, button: Element | null, file: File): void
