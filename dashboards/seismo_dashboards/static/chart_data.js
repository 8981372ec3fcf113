// Saves what a chart shows as CSV, a point to a row. `series` maps each name to its renderer.
const quoted = (text) => `"${String(text).replace(/^[=+\-@]/, "'$&").replaceAll('"', '""')}"`
const cell = (value) => (typeof value == "number" ? (Number.isNaN(value) ? "" : value) : quoted(value))
const [x_axis, y_axis] = [plot.below[0].axis_label, plot.left[0].axis_label]
const lines = [`# ${plot.title.text}`.replace(/[,"\r\n]/g, " "), ["series", x_axis, y_axis, "value"].map(quoted).join(",")]
for (const [name, renderer] of Object.entries(series instanceof Map ? Object.fromEntries(series) : series)) {
  const data = renderer.data_source.data
  const column = (key) => (data instanceof Map ? data.get(key) : data[key])
  const add = (...cells) => lines.push([name, ...cells].map(cell).join(","))
  if (column("image")?.length) {
    const image = column("image")[0]
    const [rows, columns] = image.shape
    const [xs, ys] = [column("xs")[0], column("ys")[0]]
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) add(xs[j], ys[i], image[i * columns + j])
  } else if (column("x") && column("y")) {
    const [xs, ys, values] = [column("x"), column("y"), column("value")]
    for (let i = 0; i < xs.length; i++) if (!Number.isNaN(xs[i] + ys[i])) add(xs[i], ys[i], values?.[i] ?? NaN)
  }
}
const link = document.createElement("a")
link.download = `${plot.name}.csv`
link.href = URL.createObjectURL(new Blob(["\ufeff" + lines.join("\n") + "\n"], {type: "text/csv"}))
link.click()
setTimeout(() => URL.revokeObjectURL(link.href), 60000)
