// Keeps the project in the address bar, so that a reload finds it; and reloads once a lost server is back.
if (project) history.replaceState(null, "", `?project=${project}`)
// By default two files go at a time, each taking most of a second however small it is.
window.FilePond?.setOptions({maxParallelUploads: 12, labelIdle: 'Drop files or a folder here, or <span class="filepond--label-action">browse</span>'})
let leaving = false
addEventListener("pagehide", () => (leaving = true))
window.seismo_lost = () => {
  if (leaving || window.seismo_waiting) return
  const banner = (window.seismo_waiting = document.createElement("div"))
  banner.textContent = "The connection was lost. Reconnecting… Changes made now are not kept."
  banner.role = "alert"
  banner.style.cssText = `position: fixed; inset: 0; z-index: 1000; padding-top: 30vh; background: #fffd;
    text-align: center; font: 600 18px system-ui, sans-serif`
  document.body.append(banner)
  const retry = () => fetch("favicon.ico", {cache: "no-store"}).then((r) => (r.ok ? location.reload() : Promise.reject())).catch(() => setTimeout(retry, 1000))
  setTimeout(retry, 500)
}
