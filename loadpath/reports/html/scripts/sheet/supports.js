// The load path on a sheet: what rests on a part, what it rests on, and the way down, each with its force as a link.

const SUPPORTS_SHOWN = 5;
const decimal = (force) => (Math.abs(force) < 0.05 ? "0.0" : force.toFixed(1).replace("-", "−"));
const forceCells = (...forces) => forces.map((force) => element("td.number", decimal(force)));

function partLink(part, text = part.name) {
  return element("a", { href: hashOf(selectionOfPart(part)) }, text);
}

function supportRow(support, end, title, remark = "") {
  const part = parts[support[end]];
  const about = [part && roleName(part), part && (selectionOfPart(part).row?.place ?? part.storey), support.hinged && "hinged", support.remark, remark];
  const sum = decimal(forceOf(support));
  return element(
    "tr",
    element("th", title),
    element("td", part ? partLink(part) : "The ground", " ", element("span.quiet", about.filter(Boolean).join(" · "))),
    forceCells(support.G, support.Q),
    element("td.number", part ? partLink(part, sum) : sum),
  );
}

// The lighter ones are summed in one row, which opens them.
function supportRows(list, end, title) {
  const sorted = heaviestFirst(list);
  const rest = sorted.length > SUPPORTS_SHOWN + 1 ? sorted.splice(SUPPORTS_SHOWN) : [];
  const sum = (key) => rest.reduce((total, support) => total + support[key], 0);
  const unfold = () => more.replaceWith(...rest.map((support) => supportRow(support, end, "")));
  const more = element("tr", element("th"), element("td", button(`${whole(rest.length)} more`, unfold, ".link")), forceCells(sum("G"), sum("Q"), sum("G") + sum("Q")));
  return list.length > 0 && element("tbody", sorted.map((support, at) => supportRow(support, end, at ? "" : title)), rest.length > 0 && more);
}

function loadPathBlock(part) {
  const [over, under] = [supportsOf(part, "over"), supportsOf(part, "under")];
  const [first, ...further] = wayDown(heaviestFirst(under)[0]);
  const last = further.at(-1) ?? first;
  const floor = parts[part.floor];
  return block(
    ["Load path ", element("small", "characteristic, kN")],
    (first || over.length > 0) && element(
      "table.figures.path",
      headings("", "", ">G", ">Q", ">G + Q"),
      supportRows(over, "upper", "Carries"),
      supportRows(under, "lower", "Rests on"),
      element("tbody", further.map((support, at) => supportRow(support, "lower", at ? "" : "Then on", parts[support.upper].role === "floor" && "from all that this floor carries"))),
    ),
    (!last || last.lower !== null) && element("p.notice", `Nothing carries ${last ? parts[last.lower].name : "it"}: the load does not reach the ground.`),
    first && floor?.pieces.length > 1 && element("p.quiet", "These are the forces of ", partLink(floor, "its whole floor"), ", which is analysed as one."),
    further.length > 0 && [under, ...[first, ...further].map((support) => parts[support.lower]?.under ?? [])].some((list) => list.length > 1) && element("p.quiet", "Where the way down divides, it follows the support that takes most, or in a floor the nearest."),
  );
}

// Of an element that is in the load path and has no check of its own.
function partSheet(part) {
  const about = part.role === "weight" ? "It is taken to carry nothing: it only loads what lies under it." : part.role === "floor" ? "These slabs and beams are analysed as one." : "It carries and passes on load, and has no check of its own.";
  return element(
    "article.sheet",
    element("header", element("div", element("p.eyebrow", [capital(roleName(part)), part.material, part.storey].filter(Boolean).join(" · ")), element("h2", part.name))),
    element("p", about),
    part.pieces.length > 0 && foldedAway(plural(part.pieces.length, "element"), () => bullets(part.pieces.map((piece) => partLink(piece)))),
    otherMembers(part),
    corrections(part.name, part, part.ids),
    loadPathBlock(part),
    part.ids.length > 0 && element("footer", element("p", "GlobalIds ", element("code", part.ids.join(" ")))),
  );
}

function otherMembers(part, own) {
  const others = part.rows.filter((row) => row !== own).slice(0, 12);
  const link = (row) => element("a", { href: memberHash(row) }, element(`span.mark.${row.shade}`), index.kinds[row.kind], row.kind === own?.kind && ` (${row.place})`);
  return others.length > 0 && element("p.others", element("span.quiet", "Also checked here"), others.map(link));
}
