// How the model is coloured. A scheme is a list of classes, of which a member or a part takes the first that fits.

const LAYER = { hidden: 0, context: 1, glass: 2, stained: 3, solid: 4, finding: 5, selected: 6 };
const CONTEXT = { colour: "#848C96", layer: LAYER.context };
const HIDDEN = { ...CONTEXT, layer: LAYER.hidden };
const ABOVE = { label: "what it carries", colour: "#2FA39B" };
const BELOW = { label: "what carries it", colour: "#55617A" };
const SELECTED_PART = "#F0C33C";

const shadeColour = (shade) => getComputedStyle(document.documentElement).getPropertyValue(`--${shade}`).trim();
const byShade = (shade) => ({ label: index.shades[shade], colour: shadeColour(shade), fits: (row) => row.shade === shade });
const above = (least, label, colour) => ({ label, colour, fits: (row) => row.utilisation > least });
const byRole = (label, colour) => ({ label, colour, fits: (part) => roleName(part) === label });
const hasFinding = (row) => row.status === "fail" || row.status === "unchecked";

const ROLE_CLASSES = [
  byRole("slab", "#8FB4D6"),
  byRole("beam", "#D9822B"),
  byRole("column", "#2B4C8C"),
  byRole("wall", "#5FA882"),
  byRole("transfer wall", "#B5487E"),
  byRole("pile cap", "#A8812F"),
  byRole("footing", "#C9B27C"),
  byRole("pile", "#7A6652"),
];

// Members with a finding keep their colour by utilisation too, lest a low figure make them look sound.
const SCHEMES = {
  status: { name: "Status", classes: shadeOrder.map(byShade) },
  utilisation: {
    name: "Utilisation",
    classes: [
      ...["fail", "defect", "unchecked"].map(byShade),
      above(0.9, "0.9 to 1", "#1F3A6E"),
      above(0.7, "0.7 to 0.9", "#3D74B8"),
      above(0.4, "0.4 to 0.7", "#7DB9D8"),
      above(-Infinity, "below 0.4", "#CBE3E6"),
    ],
  },
  ...(parts.length && {
    roles: { name: "What each element is taken for", classes: ROLE_CLASSES, ofParts: true },
    analytical: { name: "Analytical model", classes: ROLE_CLASSES, ofParts: true, isWireframe: true },
  }),
  ...Object.fromEntries(loadPath.contours.map((contour, number) => [contour.name, { name: contour.name, contour, number, ofParts: true, isWireframe: true }])),
};

const RISING = ["#DCE9F2", "#A9D0E0", "#73B6C9", "#6BB59A", "#A9C46C", "#EBCB5B", "#EE9B47", "#DB6339", "#A82F36"];
const DIVERGING = ["#A82F36", "#D9613F", "#EFA071", "#F6D6B8", "#EFEFEA", "#C6DFEC", "#8BBBDB", "#4A8CC2", "#24569A"];

// The colours of a result, and where on them a value lies, from 0 to 1. Each sign has its own half.
function rampOf({ low, high, moves }) {
  if (low > -0.02 * high || moves) return { colours: RISING, ticks: [Math.min(low, 0), high], at: (value) => (value - Math.min(low, 0)) / (high - Math.min(low, 0) || 1) };
  const top = Math.max(high, 0);
  return { colours: DIVERGING, ticks: [low, 0, top], at: (value) => 0.5 + value / (value < 0 ? -2 * low : 2 * top || 1) };
}

// Gives {colour, layer} for the rows and the part of one piece. Sound slabs and walls are glass, to show what is inside.
function painter({ scheme, listed, selection, path, level }) {
  const isFiltered = listed.size < index.rows.length;
  const classOf = (subject) => scheme.classes?.find(({ fits }) => fits(subject));
  const layerOf = (part, standsOut) => (!part || !isPlate(part) ? LAYER.solid : !standsOut ? LAYER.glass : part.role === "wall" ? LAYER.solid : LAYER.stained);

  function inPath(rows, part, isJoint) {
    const { row } = selection;
    if (rows.includes(row?.number)) return { colour: (!scheme.ofParts && classOf(row)?.colour) || SELECTED_PART, layer: LAYER.selected };
    if (isJoint) return CONTEXT;
    if (path.own.has(part)) return row && !scheme.isWireframe ? { ...BELOW, layer: layerOf(part, true) } : { colour: SELECTED_PART, layer: LAYER.selected };
    if (path.below.has(part)) return { ...BELOW, layer: layerOf(part, part.role === "wall") };
    return path.above.has(part) ? { ...ABOVE, layer: layerOf(part, false) } : CONTEXT;
  }

  return (rows, part, isJoint = false) => {
    if (level && !level.has(part) && !rows.some((number) => level.has(index.rows[number].parts[0]))) return HIDDEN;
    if (scheme.contour) return { colour: "#B4BAC2", layer: LAYER.solid };
    if (path) return inPath(rows, part, isJoint);
    if (scheme.ofParts) {
      const found = part && classOf(part);
      return isJoint ? HIDDEN : found ? { colour: found.colour, layer: layerOf(part, part.role === "wall" && !scheme.isWireframe) } : CONTEXT;
    }
    const row = index.rows[rows.find((number) => listed.has(number))];
    if (!row) return isJoint ? HIDDEN : CONTEXT;
    const layer = layerOf(isJoint ? null : part, hasFinding(row) || isFiltered);
    return { colour: classOf(row).colour, layer: layer === LAYER.solid && row.shade === "fail" ? LAYER.finding : layer };
  };
}

const swatch = ({ label, colour }) => element("span", element("i", { style: { background: colour } }), label);
const shortFigure = (value) => (Math.abs(value) >= 100 ? rounded(value) : String(+value.toPrecision(2)).replace("-", "−"));

function contourLegend(contour, magnified) {
  const { colours, ticks } = rampOf(contour);
  const bar = element("span.ramp", element("span", colours.map((background) => element("i", { style: { background } }))), element("span", ticks.map((tick) => element("span", shortFigure(tick)))));
  const load = contour.name.startsWith("Sway") ? "characteristic, first order" : "under G + Q";
  return [bar, element("span", `${contour.unit}, ${load}`, magnified && `; drawn ${whole(magnified)} times as large`)];
}

function legendOf({ scheme, path }, magnified) {
  if (scheme.contour) return contourLegend(scheme.contour, magnified);
  if (path) return [swatch(ABOVE), swatch(BELOW), element("span.quiet", "forces are G + Q")];
  const subjects = scheme.ofParts ? parts : index.rows;
  const used = scheme.classes.filter(({ fits }) => subjects.some(fits)).map(swatch);
  return [used, element("span.quiet", scheme.isWireframe ? `▲ support   ○ hinge   ↔ span${loadPath.holds.length ? "   ▷ held sideways" : ""}` : `outline: ${scheme.ofParts ? "load only, or left out" : "no check"}`)];
}
