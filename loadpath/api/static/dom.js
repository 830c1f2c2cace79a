// Builds elements. Children that are not nodes become text, so nothing from a model is ever read as HTML.

export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name.slice("on".length), value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat().filter((child) => child || child === 0));
  return node;
}

export function table(headings, rows, className = "") {
  const head = element("tr", {}, headings.map((heading) => element("th", { scope: "col" }, heading)));
  const body = rows.map((cells) => element("tr", {}, cells.map((cell) => element("td", {}, cell))));
  const whole = element("table", { class: className }, element("thead", {}, head), element("tbody", {}, body));
  return element("div", { class: "scroll" }, whole);
}

export const card = (...children) => element("section", { class: "card" }, ...children);
export const hint = (...children) => element("span", { class: "hint" }, ...children);
export const link = (href, text) => element("a", { href }, text);
export const warning = (text) => element("p", { class: "alert", role: "alert" }, text);
export const badge = (tone, text = tone) => element("span", { class: `badge ${tone}` }, text);
export const badges = (...children) => element("span", { class: "badges" }, ...children);
export const button = (text, onclick) => element("button", { type: "button", onclick }, text);

// Opens at once. One that `closes` has a button for it and obeys Escape; any other is for its maker to remove.
export function dialog(title, content, { closes = true } = {}) {
  const heading = element("div", { class: "heading" }, element("h2", {}, title), closes && button("Close", () => node.close()));
  const onclose = () => (closes ? node.remove() : node.isConnected && node.showModal());
  const node = element("dialog", { "aria-label": title, onclose }, element("div", { class: "stack" }, heading, content));
  document.querySelector("main").append(node);
  node.showModal();
  return node;
}
