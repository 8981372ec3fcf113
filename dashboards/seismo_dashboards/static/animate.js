// Turns a complex image through its cycle, in the browser alone, while its chart is on the screen.
if (parts.timer) return
let phase = 0
parts.timer = setInterval(() => {
  const column = (source, key) => (source.data instanceof Map ? source.data.get(key) : source.data[key])?.[0]
  const [shown, real, imaginary] = [column(target, "image"), column(parts, "real"), column(parts, "imaginary")]
  if (!running.active.length || !shown || shown.length != real?.length || !Bokeh.index.find_one(plot)?.el.isConnected) return
  phase += Math.PI / 10
  const [cos, sin] = [Math.cos(phase), Math.sin(phase)]
  for (let i = 0; i < shown.length; i++) shown[i] = real[i] * cos - imaginary[i] * sin
  target.change.emit()
}, 100)
