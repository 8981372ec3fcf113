// Saves the file whose name and base64 contents the server has put in this model's tags.
const [name, contents] = cb_obj.tags
const bytes = Uint8Array.from(atob(contents), (letter) => letter.charCodeAt(0))
const link = document.createElement("a")
link.download = name
link.href = URL.createObjectURL(new Blob([bytes]))
link.click()
setTimeout(() => URL.revokeObjectURL(link.href), 60000)
