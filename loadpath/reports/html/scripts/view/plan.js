// The plan of one level: what stands in it, the floor that it carries, the grid, and the force in each support.

const DRAWING_ORDER = ["slab", "weight", "footing", "cap", "beam", "wall", "pile", "column"];
const PLAN_MARGIN = 46; // px, for the names of the grid lines
const LEAST_SHAPE = 4; // px: a column that would be smaller is drawn this large
const NAMING_SCALE = 0.016; // px per mm, from which there is room for names
const levels = loadPath.levels.map(({ name, parts: numbers }) => ({ name, parts: new Set(numbers.map((number) => parts[number])) }));
// The foundations repeat some columns and walls of the storey above them.
const levelOf = (part) => levels.find((level) => level.parts.has(part));

function planExtent(level) {
  const all = [...level.parts].filter((part) => part.outline.length);
  const bearing = all.filter((part) => part.role !== "weight");
  const boxes = (bearing.length ? bearing : all).map(boxOfPart);
  if (!boxes.length) return solids.whole;
  return [Math.min, Math.max].map((pick, end) => [0, 1].map((axis) => boxes.reduce((found, box) => pick(found, box[end][axis]), boxes[0][end][axis])));
}

// {centre, scale} that fits a level on a paper of this size.
function planFit(level, width, height) {
  const [low, high] = planExtent(level);
  const scale = Math.min(...[width, height].map((size, axis) => (size - 2 * PLAN_MARGIN) / Math.max(high[axis] - low[axis], 2000)));
  return { centre: [0, 1].map((axis) => (low[axis] + high[axis]) / 2), scale };
}

// The part of a line that lies within a box, or null.
function clipped(from, to, [low, high]) {
  let [start, end] = [0, 1];
  for (const axis of [0, 1]) {
    const run = to[axis] - from[axis] || 1e-9;
    const [a, b] = [(low[axis] - from[axis]) / run, (high[axis] - from[axis]) / run];
    [start, end] = [Math.max(start, Math.min(a, b)), Math.min(end, Math.max(a, b))];
  }
  return start < end ? [start, end].map((share) => [0, 1].map((axis) => from[axis] + share * (to[axis] - from[axis]))) : null;
}

function gridLines(level, place, width, height, hasRoom) {
  const [[left, bottom], [right, top]] = planExtent(level).map(place);
  const spare = PLAN_MARGIN - 16;
  const box = [[Math.max(left - spare, 12), Math.max(top - spare, 12)], [Math.min(right + spare, width - 12), Math.min(bottom + spare, height - 12)]];
  return loadPath.grid.map(({ name, points }) => {
    const placed = points.map(place);
    const pieces = placed.slice(1).map((point, at) => clipped(placed[at], point, box)).filter(Boolean);
    if (!pieces.length) return null;
    const half = Math.max(9, 3.4 * name.length + 3);
    const ends = [pieces[0][0], pieces.at(-1)[1]].sort((a, b) => a[0] + a[1] - b[0] - b[1]);
    const end = ends.find(([x, y]) => hasRoom(x - half, y - 9, 2 * half, 18));
    const bubble = end && [svg("rect", { x: end[0] - half, y: end[1] - 9, width: 2 * half, height: 18, rx: 9 }), svg("text", { x: end[0], y: end[1] + 4 }, name)];
    return svg("g", { class: "grid-line" }, svg("path", { d: pieces.map(([from, to]) => `M${from}L${to}`).join("") }), bubble);
  });
}

// A foundation shows what rests on it; a column or wall shows the force at its foot.
function planForce(part) {
  if (["pile", "cap", "footing"].includes(part.role)) return part.over.length ? part.over.reduce((sum, support) => sum + forceOf(support), 0) : null;
  return ["column", "wall"].includes(part.role) && part.G !== null ? forceOf(part) : null;
}

function planLabels(drawn, place, scale, hasRoom) {
  const loaded = drawn.map((part) => [part, planForce(part)]).filter(([, force]) => force !== null);
  loaded.sort((a, b) => b[1] - a[1]);
  // Exporters put what tells long names apart at their end.
  const tail = (name) => (name.length > 12 ? name.split(" ").at(-1).slice(-12) : name);
  const named = scale > NAMING_SCALE ? loaded.filter(([part]) => part.role !== "pile" || scale > 3 * NAMING_SCALE) : [];
  const labels = [...loaded.map(([part, force]) => [part, rounded(force), "force"]), ...named.map(([part]) => [part, tail(part.name), "tag-name"])];
  return labels.map(([part, text, kind]) => {
    const [[x, y], [low, high]] = [place(part.centre), boxOfPart(part)];
    const wide = (kind === "force" ? 6.4 : 5) * text.length;
    const [across, up] = part.role === "wall" ? [0, 1].map(() => 5 + Math.min(150 * scale, 8)) : [0, 1].map((axis) => Math.max(5, (scale * (high[axis] - low[axis])) / 2 + 2, part.role === "column" ? Math.min(400 * scale, 11) : 0));
    const spots = [[across, -up - 9], [across, -up + 3], [across, up - 2], [-across - wide, -up - 9], [-across - wide, up - 2]];
    if (part.role === "pile") spots.unshift([-wide / 2, up + 1]);
    const spot = spots.find(([dx, dy]) => hasRoom(x + dx, y + dy, wide, 11));
    return spot && svg("text", { class: `${kind} ${part.role}`, x: x + spot[0], y: y + spot[1] + 10, "data-part": part.number }, text);
  });
}

function planSvg(level, look, { centre, scale }, width, height) {
  const place = ([x, y]) => [+(width / 2 + (x - centre[0]) * scale).toFixed(1), +(height / 2 - (y - centre[1]) * scale).toFixed(1)];
  const paint = painter({ ...look, level: null });
  const painted = ({ colour, layer }) => ({ class: `layer-${layer}`, style: { color: colour } });
  const drawn = [...level.parts].filter((part) => part.outline.length).sort((a, b) => DRAWING_ORDER.indexOf(a.role) - DRAWING_ORDER.indexOf(b.role));
  const shape = (part) => {
    const d = part.outline.map((ring) => `M${ring.map(place).join("L")}z`).join("");
    const own = { "data-part": part.number, ...painted(paint(ownRows(part).map((row) => row.number), part)) };
    const [low, high] = boxOfPart(part);
    const isSpeck = Math.max(high[0] - low[0], high[1] - low[1]) * scale < LEAST_SHAPE;
    const square = `M${place(part.centre)}m${-LEAST_SHAPE / 2} ${-LEAST_SHAPE / 2}h${LEAST_SHAPE}v${LEAST_SHAPE}h${-LEAST_SHAPE}z`;
    return svg("g", { class: part.role }, svg("path", { d: isSpeck && !isPlate(part) ? square : d, ...own }));
  };
  const ring = (row, at) => {
    const [box, own] = [solids.boxes[row.number], paint([row.number], null, true)];
    if (!box || own.layer < LAYER.solid) return null;
    const [cx, cy] = place([0, 1].map((axis) => (box[0][axis] + box[1][axis]) / 2));
    return svg("circle", { cx, cy, r: Math.max(5.5, 480 * scale) + 3 * Math.min(at, 1), "data-row": row.number, ...painted(own) });
  };
  const hasRoom = roomKeeper(width, height);
  const length = roundStep(50 / scale);
  const spans = drawn.filter((part) => part.role === "slab").flatMap(spanArrows);
  return svg(
    "svg",
    { class: "plan", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `Plan of ${level.name}` },
    gridLines(level, place, width, height, hasRoom),
    drawn.map(shape),
    svg("path", { class: "span", d: spans.map((arrow) => doubleArrow(...arrow.map(place))).join("") }),
    drawn.filter((part) => levelOf(part) === level).map((part) => part.rows.filter((row) => row.joint).map(ring)),
    planLabels(drawn, place, scale, hasRoom),
    svg("path", { class: "span", d: `M10 ${height - 12}v4h${length * scale}v-4` }),
    svg("text", { class: "scale", x: 16 + length * scale, y: height - 6 }, `${length / 1000} m`),
  );
}

const PLAN_KEY = "figures: G + Q in kN at the foot of each column and wall, and on each foundation; rings: connections";

class PlanView {
  #camera = null;

  constructor(node, { onPick, onHover }) {
    this.node = node;
    new ResizeObserver(() => this.#draw()).observe(node);
    const moving = (move) => (...amounts) => {
      this.#camera ??= planFit(this.level, node.clientWidth, node.clientHeight);
      move(...amounts);
      cancelAnimationFrame(this.request);
      this.request = requestAnimationFrame(() => this.#draw());
    };
    followGestures(node, {
      drag: moving((across, down) => this.#pan(across, down)),
      zoom: moving((factor, across, down) => {
        this.#pan(-across, -down);
        this.#camera.scale = Math.max(1e-4, Math.min(2, this.#camera.scale / factor));
        this.#pan(across, down);
      }),
      tap: (place) => onPick(this.#pieceAt(place)),
      hover: (place) => onHover(place && this.#pieceAt(place), place),
    });
  }

  show(level, look) {
    if (level !== this.level) this.#camera = null;
    Object.assign(this, { level, look });
    this.#draw();
  }

  fit() {
    this.#camera = null;
    this.#draw();
  }

  #pan(across, down) {
    const { centre, scale } = this.#camera;
    this.#camera.centre = moved(centre, [-across, down], this.node.clientHeight / scale);
  }

  #pieceAt([across, down]) {
    const { left, top, width, height } = this.node.getBoundingClientRect();
    const { row, part } = document.elementFromPoint(left + width / 2 + across * height, top + (0.5 + down) * height)?.dataset ?? {};
    if (row) return { rows: [Number(row)], part: null, value: null };
    return part ? { rows: ownRows(parts[part]).map((own) => own.number), part: parts[part], value: null } : null;
  }

  #draw() {
    const { clientWidth: width, clientHeight: height } = this.node;
    if (height && this.level) this.node.replaceChildren(planSvg(this.level, this.look, this.#camera ?? planFit(this.level, width, height), width, height));
  }
}
