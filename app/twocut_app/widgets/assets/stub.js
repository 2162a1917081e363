// What each block loads. The kit itself comes once, with the page's header.
export async function render(context) {
  const kit = globalThis.twocutKit ?? (await new Promise((resolve) => {
    addEventListener("twocut-kit", () => resolve(globalThis.twocutKit), {once: true})
  }))
  kit.mount(context)
}
