// Saving a file that the server made, and sending it one in pieces.

const PIECE_BYTES = 2 ** 19

async function rasterised(svg) {
  const image = new Image()
  image.src = URL.createObjectURL(new Blob([svg], {type: "image/svg+xml"}))
  await image.decode()
  const canvas = new OffscreenCanvas(3 * image.width, 3 * image.height)
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height)
  URL.revokeObjectURL(image.src)
  return canvas.convertToBlob()
}

actions.save = async ({name, base64, png}) => {
  const text = atob(base64)
  const bytes = new Uint8Array(text.length).map((_, position) => text.charCodeAt(position))
  const href = URL.createObjectURL(png ? await rasterised(bytes) : new Blob([bytes]))
  Object.assign(document.createElement("a"), {href, download: name}).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

function chooseFile(block, button) {
  const input = Object.assign(document.createElement("input"), {type: "file"})
  input.onchange = () => upload(block, button, input.files[0])
  block.chooser = input
  input.click()
}

// The server asks for each piece after the first, so a refusal ends the upload at once.
function upload(block, button, file, start = 0) {
  const reader = new FileReader()
  const control = Number(button.dataset.control)
  reader.onerror = () => toast(`${file.name} cannot be read. Is it a folder?`, true)
  reader.onload = () => {
    const base64 = reader.result.split(",")[1] ?? ""
    block.nextPiece = () => upload(block, button, file, start + PIECE_BYTES)
    block.send({control, value: {name: file.name, size: file.size, start, base64}})
  }
  if (start > 0) toast(`Sending ${file.name}: ${Math.round((100 * start) / file.size)}%`)
  reader.readAsDataURL(file.slice(start, start + PIECE_BYTES))
}

actions.more = (_, block) => block.nextPiece()
