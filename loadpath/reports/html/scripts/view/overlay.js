// What is drawn over the 3D model: the symbols of the analytical model, and the forces along a load path.

const INK = "#1d232b";
const MOST_FORCES = 8; // on either side of the selected part

// Tells whether a label of this size still finds room at a place, and if so takes that room.
function roomKeeper(width, height) {
  const taken = [];
  return (x, y, wide, high) => {
    const isInside = x >= 0 && y >= 0 && x + wide <= width && y + high <= height;
    const isFree = isInside && taken.every((other) => x > other.x + other.wide || other.x > x + wide || y > other.y + other.high || other.y > y + high);
    return isFree && taken.push({ x, y, wide, high }) > 0;
  };
}

// The arrows that show how a slab spans, as pairs of points in plan. A two-way slab has two, along its longest edge.
function spanArrows(slab) {
  const [ring] = slab.outline;
  if (!ring || parts[slab.floor]?.under.every((support) => support.lower === null)) return [];
  const sides = ring.map((point, at) => [ring.at(at - 1)[0] - point[0], ring.at(at - 1)[1] - point[1]]);
  const [x, y] = slab.span ?? unitVector(sides.reduce((a, b) => (Math.hypot(...a) > Math.hypot(...b) ? a : b)));
  return (slab.span ? [[x, y]] : [[x, y], [-y, x]]).map((direction) => {
    const along = ring.map((point) => point[0] * direction[0] + point[1] * direction[1]);
    const half = Math.min(0.25 * (Math.max(...along) - Math.min(...along)), 1500);
    return [-half, half].map((length) => moved(slab.centre, direction, length));
  });
}

// As a path for a canvas or for SVG, with a head at each end. Empty if it is too short to read.
function doubleArrow(from, to) {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (length < 12) return "";
  const [x, y] = [(4 * (to[0] - from[0])) / length, (4 * (to[1] - from[1])) / length];
  const head = ([a, b], sign) => `M${a + sign * x - 0.6 * y} ${b + sign * y + 0.6 * x}L${a} ${b}l${sign * x + 0.6 * y} ${sign * y - 0.6 * x}`;
  return `M${from}L${to}${head(from, 1)}${head(to, -1)}`;
}

function drawSymbols(context, project, level) {
  const isShown = (part) => part.role !== "weight" && (!level || level.has(part));
  const shape = (d, fill) => {
    const path = new Path2D(d);
    if ((context.fillStyle = fill ?? "transparent")) context.fill(path);
    context.stroke(path);
  };
  context.strokeStyle = INK;
  for (const slab of parts.filter((part) => part.role === "slab" && isShown(part))) {
    for (const arrow of spanArrows(slab)) {
      const ends = arrow.map((point) => project([...point, (slab.bottom + slab.top) / 2]));
      if (ends.every(Boolean)) shape(doubleArrow(...ends));
    }
  }
  for (const support of supports) {
    const place = isShown(parts[support.upper]) && (support.hinged || support.lower === null) && project(support.at);
    if (place && support.lower === null) shape(`M${place}l4 7h-8z`, INK);
    if (place && support.hinged) shape(`M${place}m-3 0a3 3 0 1 0 6 0a3 3 0 1 0 -6 0`, "#fff");
  }
  for (const place of level ? [] : loadPath.holds.map(project).filter(Boolean)) shape(`M${place}l-9 -5v10z`, "#fff");
}

// Each force stands at its support, and leads to the part on the other side of it.
function forceLinks(part, project, width, height) {
  const [first, ...others] = heaviestFirst(supportsOf(part, "under"));
  const down = [...wayDown(first).filter((support, at) => !at || support.lower !== null || parts[support.upper].role !== "floor"), ...others.slice(0, MOST_FORCES)].map((support) => [support, parts[support.lower], "below"]);
  const up = heaviestFirst(supportsOf(part, "over")).slice(0, MOST_FORCES).map((support) => [support, parts[support.upper], "above"]);
  const hasRoom = roomKeeper(width, height);
  return [...down.slice(0, 1), ...up.slice(0, 2), ...down.slice(1), ...up.slice(2)].map(([support, other, side]) => {
    const [place, text] = [project(support.at), `${rounded(forceOf(support))} kN`];
    const wide = 7 * text.length + 10;
    const spot = place && [[10, -9], [-10 - wide, -9], [10, -29], [10, 11]].map(([x, y]) => [place[0] + x, place[1] + y]).find(([x, y]) => hasRoom(x, y, wide, 18));
    const title = side === "above" ? `From ${other.name}` : `On ${other?.name ?? "the ground"}`;
    return spot && element(`${other ? "a" : "span"}.${side}`, { href: other ? hashOf(selectionOfPart(other)) : null, title, style: { left: `${spot[0]}px`, top: `${spot[1]}px` } }, text);
  });
}
