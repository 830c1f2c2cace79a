// The model in 3D: the solids or the analytical model, coloured as `look` says.

const MANY_TRIANGLES = 200000; // a larger model is neither smoothed nor searched while the pointer hovers

function boxOfPart(part) {
  const points = part.outline.length ? part.outline.flat() : [part.centre];
  const extreme = (pick) => [0, 1].map((axis) => points.reduce((found, point) => pick(found, point[axis]), points[0][axis]));
  return [[...extreme(Math.min), part.bottom], [...extreme(Math.max), part.top]];
}

// What bears nothing, such as a stray fence, does not count.
function boxesToFrame(some) {
  const corners = (part) => part.outline[0].map((point) => [[...point, part.bottom], [...point, part.top]]);
  const bearing = [...some].filter((part) => part.outline.length && part.role !== "weight");
  return bearing.length ? bearing.flatMap((part) => (part.role === "slab" ? corners(part) : [boxOfPart(part)])) : [solids.whole];
}

class ModelView {
  orbit = new Orbit();
  #geometry = solids;
  #look = null;
  #stale = true;
  #requested = false;

  // Null where the browser has no WebGL 2, or the model no geometry.
  static open(canvas, handlers) {
    const antialias = solids.triangles.length < 3 * MANY_TRIANGLES;
    const gl = solids.triangles.length && canvas.getContext("webgl2", { alpha: false, antialias, preserveDrawingBuffer: true });
    return gl ? new ModelView(canvas, gl, handlers) : null;
  }

  constructor(canvas, gl, { onPick, onHover }) {
    Object.assign(this, { canvas, renderer: new Renderer(gl), symbols: $("#symbols") });
    solids.tones = new Float32Array(solids.pieceOf.length).fill(-1);
    this.#resize();
    new ResizeObserver(() => this.#resize()).observe(canvas);
    const moving = (move) => (...amounts) => (move(...amounts), (this.framed = null), this.#redraw());
    followGestures(canvas, {
      drag: moving((across, down, pans) => this.orbit[pans ? "pan" : "turn"](across, down)),
      zoom: moving((...amounts) => this.orbit.zoom(...amounts)),
      tap: (place) => onPick(this.#pieceAt(place)),
      hover: (place) => onHover(place && this.#geometry.triangles.length < 3 * MANY_TRIANGLES && this.#pieceAt(place), place),
    });
  }

  get magnified() {
    return this.#geometry.magnified;
  }

  async prepare(scheme) {
    if (scheme.isWireframe) this.wireframe ??= await loadWireframe();
  }

  show(look) {
    const { scheme } = look;
    if (scheme !== this.#look?.scheme) this.#geometry = scheme.isWireframe ? shapedWireframe(this.wireframe, scheme) : solids;
    this.#look = look;
    this.paints = null;
    this.#redraw();
  }

  // It waits until it is needed, since one click may change the look several times.
  #paint() {
    if (this.paints) return;
    const { scheme } = this.#look;
    const paint = painter(this.#look);
    this.paints = Array.from(scheme.isWireframe ? parts : solids.rowsOfPiece, (_, piece) => {
      const { rows, part, isJoint } = this.#piece(piece);
      const own = paint(scheme.isWireframe ? [] : rows, part, isJoint);
      const lacksResult = scheme.contour && own !== HIDDEN && !this.#geometry.valued.has(piece);
      return lacksResult && isPlate(part) ? CONTEXT : own;
    });
    this.renderer.load(this.#geometry, this.paints, scheme.contour ? rampOf(scheme.contour).colours : RISING);
  }

  // It keeps these in the frame when the window changes, until the user moves the view.
  frame(boxes, margin) {
    this.framed = [boxes, margin];
    this.orbit.frame(boxes, margin);
    this.#redraw();
  }

  drawIfStale() {
    if (!this.#stale || !this.#look) return;
    this.#stale = false;
    this.#paint();
    this.renderer.draw(this.orbit);
    const { scheme, level, path, selection } = this.#look;
    const [width, height] = this.size;
    const projected = this.orbit.projector();
    const project = (point) => {
      const place = projected(point);
      return place && [width / 2 + place[0] * height, (0.5 + place[1]) * height];
    };
    const context = this.symbols.getContext("2d");
    context.reset();
    context.scale(this.canvas.width / width, this.canvas.width / width);
    if (scheme.isWireframe && !scheme.contour) drawSymbols(context, project, level);
    // The many supports of a floor would hide a result that is drawn on it.
    const hasRoom = !scheme.contour || (!scheme.contour.moves && selection?.part?.floor === null);
    refill($("#forces"), path && selection.part && hasRoom && forceLinks(selection.part, project, width, height));
  }

  // A picture of another look, of the whole building, for paper.
  picture(look, width, height) {
    const [orbit, shown, framed, size] = [this.orbit, this.#look, this.framed, this.size];
    this.orbit = new Orbit();
    this.framed = [boxesToFrame(parts), 300];
    this.#setSize(width, height, 2);
    this.show(look);
    this.drawIfStale();
    const copy = element("canvas", { width: this.canvas.width, height: this.canvas.height });
    for (const layer of [this.canvas, this.symbols]) copy.getContext("2d").drawImage(layer, 0, 0);
    Object.assign(this, { orbit, framed });
    this.#setSize(...size, devicePixelRatio);
    this.show(shown);
    return copy;
  }

  #piece(piece) {
    if (this.#look.scheme.isWireframe) return { rows: ownRows(parts[piece]).map((row) => row.number), part: parts[piece], isJoint: false };
    return { rows: solids.rowsOfPiece[piece], part: parts[solids.partOfPiece[piece]] ?? null, isJoint: piece >= solids.firstDisc };
  }

  // {rows, part, value} under the pointer, or null.
  #pieceAt(place) {
    this.#paint();
    const ranks = this.paints.map(({ layer }, piece) => {
      const { rows, part } = this.#piece(piece);
      if (layer === LAYER.hidden || !(part || rows.length)) return 0;
      return layer >= LAYER.solid ? 4 : part && isPlate(part) ? (layer === LAYER.context ? 1 : 2) : 3;
    });
    const vertex = vertexAlong(this.#geometry, this.orbit.eye, this.orbit.ray(...place), ranks);
    return vertex === null ? null : { ...this.#piece(this.#geometry.pieceOf[vertex]), value: this.#geometry.valueAt?.(vertex) ?? null };
  }

  #resize() {
    const { clientWidth, clientHeight } = this.canvas;
    if (clientHeight && String(this.size) !== String([clientWidth, clientHeight])) this.#setSize(clientWidth, clientHeight, devicePixelRatio);
  }

  #setSize(width, height, sharpness) {
    this.size = [width, height];
    for (const layer of [this.canvas, this.symbols]) Object.assign(layer, { width: width * sharpness, height: height * sharpness });
    this.orbit.aspect = width / height;
    if (this.framed) this.orbit.frame(...this.framed);
    this.#redraw();
  }

  #redraw() {
    this.#stale = true;
    if (this.#requested) return;
    this.#requested = true;
    requestAnimationFrame(() => {
      this.#resize();
      this.#requested = false;
      this.drawIfStale();
    });
  }
}
