// What rests on what. A selection is {row, part}: a member, a part that has no member, or a member with its part.

const { parts, supports } = loadPath;
parts.forEach((part, number) => Object.assign(part, { number, over: [], under: [], pieces: [], rows: [] }));
for (const part of parts) parts[part.floor]?.pieces.push(part);
for (const support of supports) {
  parts[support.upper].under.push(support);
  parts[support.lower]?.over.push(support);
}
for (const row of index.rows) {
  row.parts = loadPath.partsOfRow[row.number].map((number) => parts[number]);
  row.parts[0]?.rows.push(row);
}

const ROLE_NAMES = { cap: "pile cap", weight: "load only" };
const roleName = (part) => (part.transfer ? "transfer wall" : (ROLE_NAMES[part.role] ?? part.role));
const forceOf = (support) => support.G + support.Q;
const heaviestFirst = (list) => [...list].sort((a, b) => Math.abs(forceOf(b)) - Math.abs(forceOf(a)));
const isPlate = (part) => part.role === "slab" || part.role === "weight" || (part.role === "wall" && !part.transfer);

// The members that stand for a part itself, and not for a joint on it or a whole wall of its like. The worst first.
function ownRows(part) {
  const rows = part.rows.filter((row) => !row.joint);
  const alone = rows.filter((row) => row.parts.filter((other) => other.role === part.role).length === 1);
  return alone.length ? alone : rows;
}

// A member that stands for a whole block has no solid.
const isDrawn = (row) => solids.rowsOfPiece.some((rows) => rows.includes(row.number));

const selectionOfRow = (row) => ({ row, part: row.parts[0] ?? null });

function selectionOfPart(part) {
  const shown = part.pieces.length === 1 ? part.pieces[0] : part;
  return { row: ownRows(shown)[0] ?? null, part: shown };
}

const hashOf = ({ row, part }) => (row ? memberHash(row) : `#part=${encodeURIComponent(part.id)}`);

// The supports on either side of a part. A slab or beam has those of its floor that touch it.
function supportsOf(part, side) {
  if (part.floor === null) return part[side];
  const all = parts[part.floor][side];
  const touching = all.filter((support) => support.touches.includes(part.number));
  return touching.length || side === "over" ? touching : all;
}

function reached(own, side, end) {
  const found = new Set();
  const pending = own.flatMap((part) => supportsOf(part, side));
  while (pending.length) {
    const part = parts[pending.pop()[end]];
    if (!part || found.has(part)) continue;
    for (const each of [part, ...part.pieces]) found.add(each);
    for (const support of part[side]) pending.push(support);
  }
  return found;
}

// The parts of a selection, all that they carry, and all that carries them.
function pathOf({ row, part }) {
  if (!part) return { own: new Set(), above: new Set(), below: new Set() };
  const own = row && !row.joint ? row.parts.filter((other) => other.role === part.role) : [part];
  return {
    own: new Set(own.flatMap((each) => [each, ...each.pieces])),
    above: reached(own, "over", "upper"),
    below: reached(own, "under", "lower"),
  };
}

// One way from a support down to the ground, or to where the load finds no support.
// A floor passes a load on to its nearest support; anything else, to the one that takes most.
function wayDown(support) {
  const way = [];
  while (support) {
    way.push(support);
    const [lower, [x, y]] = [parts[support.lower], support.at];
    const distance = ({ at }) => Math.hypot(at[0] - x, at[1] - y);
    const options = heaviestFirst(lower?.under ?? []);
    [support] = lower?.role === "floor" ? options.sort((a, b) => distance(a) - distance(b)) : options;
  }
  return way;
}
