// Turns the pictures that wire.py sends into the columns of the figure's four glyphs.

/** Points of a picture, from tenths of a pixel to the plane's own coordinates. */
function positions(picture, tenths) {
  const [x, y, scale] = picture.view
  const points = []
  for (let k = 0; k < tenths.length; k += 2) {
    points.push([x + tenths[k] / (10 * scale), y + tenths[k + 1] / (10 * scale)])
  }
  return points
}

/** A layer as one path. Bokeh lifts the pen at NaN, so it sets each style only once. */
function path(style, points, degrees, scale) {
  const [xs, ys] = [[], []]
  const add = (x, y) => { xs.push(x); ys.push(y) }
  points.forEach(([x, y], k) => {
    if (k > 0 && (style.shape == "marks" || (style.shape == "lines" && k % 2 == 0))) add(NaN, NaN)
    if (style.shape != "marks") return add(x, y)
    const angle = degrees ? degrees[k] * Math.PI / 180 : 0
    const [cos, sin] = [Math.cos(angle) / scale, Math.sin(angle) / scale]
    for (const [u, v] of style.outline) add(x + u * cos - v * sin, y + u * sin + v * cos)
  })
  return {xs: Float64Array.from(xs), ys: Float64Array.from(ys)}
}

/** `scale` is the picture's pixels to a unit, and `growth` the screen's pixels to one of those. */
function paint(figure, look, pictures, scale, growth) {
  const rows = {area: [], lines: [], marks: [], labels: []}
  for (const picture of pictures) {
    for (const [name, tenths, degrees] of picture.layers) {
      const style = look.styles[name]
      const shape = path(style, positions(picture, tenths), degrees, scale)
      const row = {depth: style.depth, ...style.visuals, ...shape}
      row.line_width *= growth
      if (tenths.length) rows[style.shape].push(row)
    }
    for (const [text, x, y, colour, size] of picture.labels ?? []) {
      const text_font_size = `${Math.round(size * growth)}px`
      rows.labels.push({text, x, y, text_color: look.colours[colour], text_font_size})
    }
  }
  for (const {name, data_source: source} of figure.renderers) {
    const sorted = rows[name].sort((a, b) => a.depth - b.depth)
    source.data = Object.fromEntries(source.columns().map(c => [c, sorted.map(row => row[c])]))
  }
}
