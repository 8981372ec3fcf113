// Shows a chart's explanation over it, until the next click or key.
const note = document.createElement("div")
const box = Bokeh.index.find_one(plot).el.getBoundingClientRect()
note.textContent = text
note.popover = "manual" // "auto" would be dismissed by the very click that opens it
note.role = "note"
note.style.cssText = `margin: 0; left: ${box.left + 20}px; top: ${box.top + 30}px; width: ${Math.min(box.width - 60, 380)}px;
  padding: 10px 12px; border: 1px solid #1f3a5f; border-radius: 6px; font: 14px/1.4 system-ui, sans-serif`
for (const kind of ["pointerdown", "keydown"]) addEventListener(kind, () => note.remove(), {once: true, capture: true})
document.body.append(note)
note.showPopover()
