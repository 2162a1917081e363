// The end of the kit's module: hands it to the blocks that are waiting for it.

const styleSheet = new CSSStyleSheet()
styleSheet.replaceSync(CSS_TEXT)
globalThis.twocutKit ??= {mount}
dispatchEvent(new Event("twocut-kit"))

export const render = globalThis.twocutKit.mount
