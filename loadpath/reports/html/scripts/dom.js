// Builds elements. Text only ever enters as text nodes, so a name from a model cannot become markup.

const $ = (selector) => document.querySelector(selector);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name === "style") Object.assign(node.style, value);
    else if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== null && value !== false) node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) if (child || child === 0) node.append(child);
  return node;
}

// element("td.number", {title: "..."}, children...); the attributes may be left out.
function element(description, ...children) {
  const [tag, ...classes] = description.split(".");
  const node = document.createElement(tag);
  if (classes.length) node.className = classes.join(" ");
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  return filled(node, attributes, children);
}

function svg(tag, attributes, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

const statusLabel = (shade) => element(`span.status.${shade}`, index.shades[shade] ?? shade);

// A failure never reads 1.00.
const utilisationText = (value) => (value === null ? "" : value.toFixed(value > 1 && value < 1.005 ? 3 : 2));

// The tick on the gauge stands at a utilisation of 1.
function gauge(utilisation, status) {
  if (utilisation === null) return element("span.quiet", "–");
  const width = `${Math.max(0, Math.min(utilisation / 1.25, 1)) * 100}%`;
  return element(
    `span.gauge.${status}`,
    element("span", utilisationText(utilisation)),
    element("span.track", element("span", { style: { width } })),
  );
}

const button = (label, onclick, classes = "") => element(`button${classes}`, { type: "button", onclick }, label);
const headings = (...names) => element("thead", element("tr", names.map((name) => element(name.startsWith(">") ? "th.number" : "th", name.replace(">", "")))));
const block = (title, ...content) => element("section", element("h3", title), content);
const bullets = (lines) => element("ul", lines.map((line) => element("li", line)));
const whole = (number) => (Math.round(number) || 0).toLocaleString("en").replace("-", "−");
// Without a comma, which half of the readers take for a decimal sign.
const rounded = (force) => String(Math.round(force) || 0).replace("-", "−");
const plural = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

// `replaceChildren` for the nested lists and absent children that `element` takes.
function refill(node, ...children) {
  node.replaceChildren();
  return filled(node, {}, children);
}

// Its content is made when it is first opened.
function foldedAway(title, content, open = false) {
  const details = element("details.fold", { open: open && "" }, element("summary", title));
  const fill = () => details.open && details.children.length === 1 && filled(details, {}, [content()]);
  details.addEventListener("toggle", fill);
  fill();
  return details;
}

function grouped(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    groups.has(key) ? groups.get(key).push(item) : groups.set(key, [item]);
  }
  return groups;
}
