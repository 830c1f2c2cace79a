// The browser's own Print command prints this page, and of a frame only what fits in it. So the report hands over its
// calculation beforehand. That comes out of a sandbox: only text, pictures and the tags and attributes below are rebuilt.
// Any other tag becomes a plain box, so that no part of the calculation is lost.

const SVG_TAGS = new Set("svg g circle ellipse line path polygon polyline rect text tspan".split(" "));
const TAGS = new Set("a article b br button code dd details div dl dt em figcaption figure footer h1 h2 h3 h4 header i li ol p section small span strong sub summary sup table tbody td tfoot th thead tr ul var wbr".split(" "));
const ATTRIBUTE = /^(class|id|data-[-a-z]+|color|hidden|open|disabled|colspan|rowspan|viewBox|width|height|d|points|transform|[cdr]?[xy][12]?|r|fill[-a-z]*|stroke[-a-z]*|opacity|font-[a-z]+|text-anchor|dominant-baseline|vector-effect|paint-order)$/;

function rebuilt(part) {
  if (typeof part === "string") return part;
  if (part instanceof ImageData) {
    const canvas = Object.assign(document.createElement("canvas"), { width: part.width, height: part.height });
    canvas.getContext("2d").putImageData(part, 0, 0);
    return canvas;
  }
  const { tag, attributes, children } = part;
  const node = SVG_TAGS.has(tag) ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(TAGS.has(tag) ? tag : "div");
  for (const [name, value] of attributes) {
    if (name === "style") node.style.cssText = value;
    else if (ATTRIBUTE.test(name)) node.setAttribute(name, value);
  }
  for (const child of children) node.append(rebuilt(child));
  return node;
}

// Until the view is left, printing shows this calculation in the report's own styles.
export function printInstead({ content, styles, runningTitle }, signal) {
  let paper = null;
  const show = () => {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(styles);
    paper?.remove();
    paper = rebuilt(content);
    document.body.append(paper);
    document.documentElement.style.setProperty("--running-title", runningTitle);
    document.adoptedStyleSheets = [sheet];
    for (const own of document.styleSheets) own.disabled = true;
  };
  const hide = () => {
    paper?.remove();
    document.adoptedStyleSheets = [];
    for (const own of document.styleSheets) own.disabled = false;
  };
  addEventListener("beforeprint", show, { signal });
  addEventListener("afterprint", hide, { signal });
}
