// loadpath.toml as text to read, edit and download. A fault is shown with its line selected.
import { element } from "./dom.js";

export function saveFile(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/toml" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// Each action is {label, act, primary}. `act` gets the text, and returns what to say or throws what is wrong.
export function settingsEditor(text, actions) {
  const area = element("textarea", { "aria-label": "Settings file", rows: 16, spellcheck: "false", autocapitalize: "off", wrap: "off" });
  const alert = element("p", { class: "alert", role: "alert" });
  const status = element("span", { class: "hint", role: "status" });
  Object.assign(area, { value: text, placeholder: "Nothing is stated, so every default holds." });
  area.addEventListener("input", () => (status.textContent = ""));

  const showFault = (message) => {
    alert.textContent = message;
    const number = Number(/, line (\d+)/.exec(message)?.[1]);
    const lines = area.value.split("\n");
    if (!(number <= lines.length)) return;
    const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
    area.focus();
    area.setSelectionRange(start, start + lines[number - 1].length);
    area.scrollTop = ((number - 3) * area.scrollHeight) / lines.length;
  };
  // A text area knows one kind of line end, and the user's file may have the other.
  const typed = () => (text.includes("\r\n") ? area.value.replaceAll("\n", "\r\n") : area.value);
  const download = { label: "Download", act: (content) => saveFile("loadpath.toml", content) };
  const buttons = [...actions, download].map(({ label, act, primary }) => {
    const onclick = async ({ target }) => {
      alert.textContent = status.textContent = "";
      target.disabled = true;
      try {
        status.textContent = (await act(typed())) ?? "";
      } catch (error) {
        showFault(error.message);
      }
      target.disabled = false;
    };
    return element("button", { type: "button", class: primary ? "primary" : "", onclick }, label);
  });
  return element("div", { class: "stack editor" }, area, alert, element("div", { class: "actions" }, buttons, status));
}
