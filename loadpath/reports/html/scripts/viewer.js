// The 3D model: colours the listed members, follows the pointer, and reports what is picked.

const CONTEXT_COLOUR = [132, 140, 150];
const MOST_TRIANGLES_TO_HOVER = 100000;

class Viewer {
  #orbit = new Orbit();
  #listed = new Set();
  #selected = null;
  #stale = true;
  #inSight = false;

  // Null where the browser has no WebGL 2, or the model no geometry.
  static async open(canvas, onPick) {
    const gl = canvas.getContext("webgl2", { alpha: false, preserveDrawingBuffer: true });
    const geometry = gl && (await loadGeometry());
    return geometry?.triangles.length ? new Viewer(canvas, gl, geometry, onPick) : null;
  }

  constructor(canvas, gl, geometry, onPick) {
    Object.assign(this, { canvas, geometry, onPick, renderer: new Renderer(gl, geometry) });
    this.#resize();
    new ResizeObserver(() => this.#resize()).observe(canvas);
    new IntersectionObserver((entries) => {
      this.#inSight = entries.at(-1).isIntersecting;
      this.#redraw();
    }).observe(canvas);
    canvas.addEventListener("pointerdown", (event) => this.#drag(event));
    canvas.addEventListener("pointermove", (event) => this.#hover(event));
    canvas.addEventListener("pointerleave", () => ($("#tip").hidden = true));
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    canvas.addEventListener("wheel", (event) => this.#zoom(event), { passive: false });
  }

  // With `emphasis` the other members fade, so that the selected one stands out.
  show(rows, selected, scheme, emphasis) {
    this.#listed = new Set(rows.map((row) => row.number));
    this.#selected = selected?.number;
    const classes = scheme.map(({ fits, colour }) => ({ fits, colour: channels(colour) }));
    const entry = (numbers) => {
      const chosen = emphasis && numbers.includes(this.#selected);
      const worst = chosen ? this.#selected : numbers.find((number) => this.#listed.has(number));
      if (worst === undefined) return [...CONTEXT_COLOUR, LAYER.context];
      const { colour } = classes.find(({ fits }) => fits(index.rows[worst]));
      if (chosen) return [...colour, LAYER.selected];
      return [...colour.map((value) => (emphasis ? 0.42 * value + 0.58 * 240 : value)), LAYER.member];
    };
    this.renderer.paint(this.geometry.rowsOfPiece.map(entry));
    this.#redraw();
  }

  frame(rows, margin = 1500) {
    const boxes = rows.map((row) => this.geometry.boxes[row.number]).filter(Boolean);
    if (boxes.length && rows.length === index.rows.length) boxes.push(this.geometry.heights.map((z) => [0, 0, z]));
    if (boxes.length) this.#orbit.frame(boxes, margin);
    this.#redraw();
  }

  look(angles) {
    Object.assign(this.#orbit, angles);
  }

  drawIfStale() {
    if (this.#stale) this.renderer.draw(this.#orbit);
    this.#stale = false;
  }

  #resize() {
    const { canvas } = this;
    if (!canvas.clientHeight) return;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    this.#orbit.aspect = canvas.clientWidth / canvas.clientHeight;
    this.#redraw();
  }

  // A large model is slow to draw without a GPU, so it waits until it is scrolled into view.
  #redraw() {
    this.#stale = true;
    if (this.#inSight) requestAnimationFrame(() => this.drawIfStale());
  }

  // From the window's centre, as fractions of its height.
  #place({ offsetX, offsetY }) {
    const { clientWidth, clientHeight } = this.canvas;
    return [(offsetX - clientWidth / 2) / clientHeight, offsetY / clientHeight - 0.5];
  }

  // Members may share a piece, as a pile does with its wall: another click takes the next.
  #rowAt(event) {
    const pickable = (piece) => this.renderer.layerOf(piece) !== LAYER.context;
    const piece = pieceAlong(this.geometry, this.#orbit.eye, this.#orbit.ray(...this.#place(event)), pickable);
    const numbers = (this.geometry.rowsOfPiece[piece] ?? []).filter((number) => this.#listed.has(number));
    return index.rows[numbers[(numbers.indexOf(this.#selected) + 1) % numbers.length]] ?? null;
  }

  #hover(event) {
    const row = !event.buttons && this.geometry.triangles.length < 3 * MOST_TRIANGLES_TO_HOVER && this.#rowAt(event);
    const tip = $("#tip");
    tip.hidden = !row;
    if (!row) return;
    tip.textContent = `${index.kinds[row.kind]} ${nameOf(row)}: ${row.status} ${utilisationText(row.utilisation)}`;
    const left = Math.max(0, Math.min(event.offsetX + 14, this.canvas.clientWidth - tip.offsetWidth));
    Object.assign(tip.style, { left: `${left}px`, top: `${event.offsetY + 14}px` });
  }

  #zoom(event) {
    event.preventDefault();
    this.#orbit.zoom(Math.exp(Math.max(-0.3, Math.min(0.3, event.deltaY / 500))), ...this.#place(event));
    this.#redraw();
  }

  #drag(start) {
    const { canvas } = this;
    let [last, travelled] = [this.#place(start), 0];
    canvas.setPointerCapture(start.pointerId);
    canvas.onpointermove = (event) => {
      const place = this.#place(event);
      const movement = place.map((value, axis) => value - last[axis]);
      [last, travelled] = [place, travelled + Math.hypot(...movement)];
      this.#orbit[start.button || start.shiftKey ? "pan" : "turn"](...movement);
      this.#redraw();
    };
    canvas.onpointerup = canvas.onpointercancel = (event) => {
      canvas.onpointermove = canvas.onpointerup = canvas.onpointercancel = null;
      if (event.type === "pointerup" && !start.button && travelled < 0.01) this.onPick(this.#rowAt(event));
    };
  }
}
