// The viewer's controls, and the choice between the model in 3D and a plan.

class Viewer {
  isPlan = false;
  #state = { listed: new Set(), selection: null, path: null };

  // `onPick` gets a selection or null; `onChange` hears of the controls.
  constructor(onPick, onChange) {
    $("#viewer").hidden = false;
    const handlers = { onPick: (piece) => onPick(this.#selectionAt(piece)), onHover: (piece, place) => this.#tip(piece, place) };
    this.model = ModelView.open($("#model"), handlers);
    this.plan = levels.length ? new PlanView($("#storey-plan"), handlers) : null;
    if (!this.model && !this.plan) $("#viewer").replaceChildren(element("p.no-viewer", "The 3D model needs WebGL 2. The list and the sheets work without it."));
    if (!this.isPresent) return;
    this.isPlan = !this.model;
    $(".switch").hidden = !this.model || !this.plan;
    $("#level").hidden = !levels.length;
    $("#colour-by").append(...Object.entries(SCHEMES).map(([value, { name }]) => element("option", { value }, name)));
    $("#level").append(...levels.map(({ name }) => element("option", { value: name }, name)));
    const control = (selector, event, act) => $(selector).addEventListener(event, async () => (await act(), onChange()));
    control("#colour-by", "input", () => this.show({ path: null }));
    control("#level", "input", () => (this.#frameLevel(), this.show()));
    control("#solid", "click", () => this.restore({ show: $("#colour-by").value }));
    control("#plan", "click", () => ((this.isPlan = true), this.show()));
    control("#fit", "click", () => this.fit());
    this.#frameLevel();
  }

  get isPresent() {
    return Boolean(this.model || this.plan);
  }

  get level() {
    return levels.find(({ name }) => name === $("#level").value);
  }

  // What the address keeps of it.
  get address() {
    if (!this.isPresent) return {};
    const show = $("#colour-by").value;
    return { show: show === "status" ? "" : show, level: this.level?.name, view: this.isPlan && this.model && "plan" };
  }

  restore({ show, level = "", view }) {
    if (!this.isPresent) return;
    $("#colour-by").value = Object.hasOwn(SCHEMES, show) ? show : "status";
    $("#level").value = levels.some(({ name }) => name === level) ? level : "";
    this.isPlan = !this.model || (view === "plan" && Boolean(this.plan));
    this.#frameLevel();
    return this.show();
  }

  async show(changes = {}) {
    Object.assign(this.#state, changes);
    if (!this.isPresent) return;
    this.#setControls();
    const scheme = SCHEMES[$("#colour-by").value];
    await this.model?.prepare(scheme);
    if (scheme !== SCHEMES[$("#colour-by").value]) return;
    const look = { ...this.#state, scheme, level: this.level?.parts };
    if (this.isPlan) this.plan.show(this.level, look);
    else this.model.show(look);
    refill($("#legend"), legendOf(look, this.model?.magnified), this.isPlan && element("span.quiet", PLAN_KEY));
  }

  fit() {
    if (this.isPlan) return this.plan.fit();
    Object.assign(this.model.orbit, HOME);
    this.#frameLevel();
  }

  frameRows(rows) {
    const boxes = rows.map((row) => solids.boxes[row.number]).filter(Boolean);
    if (rows.length === index.rows.length || !boxes.length) this.#frameLevel();
    else this.model?.frame(boxes, 2500);
  }

  // Goes to its storey if it lies outside the one shown, and frames it with what carries it.
  reveal({ row, part }, path) {
    if (!this.isPresent) return;
    if (part && this.level && !this.level.parts.has(part)) $("#level").value = levelOf(part).name;
    const isFramed = (each) => each.outline.length && (!this.level || this.level.parts.has(each));
    const near = [...path.own, ...[...path.below, ...path.above].filter((each) => !isPlate(each))];
    const boxes = [row && solids.boxes[row.number], ...near.filter(isFramed).map(boxOfPart)].filter(Boolean);
    if (boxes.length) this.model?.frame(boxes, Math.min(3000 + modelSize / 40, 6000));
  }

  #frameLevel() {
    this.model?.frame(boxesToFrame(this.level?.parts ?? parts), 300);
  }

  // A plan is of one level, and shows no results of the analytical model.
  #setControls() {
    const { isPlan } = this;
    const part = this.#state.selection?.part ?? index.rows[0]?.parts[0];
    if (isPlan && !this.level) $("#level").value = (levelOf(part) ?? levels[0]).name;
    $("#level").options[0].disabled = isPlan;
    for (const option of $("#colour-by").options) option.disabled = isPlan && Boolean(SCHEMES[option.value].isWireframe);
    if ($("#colour-by").selectedOptions[0].disabled) $("#colour-by").value = "status";
    $("#solid").setAttribute("aria-pressed", String(!isPlan));
    $("#plan").setAttribute("aria-pressed", String(isPlan));
    $("#storey-plan").hidden = !isPlan;
    for (const id of ["#model", "#symbols", "#forces"]) $(id).style.visibility = isPlan ? "hidden" : "";
  }

  // Members may share a piece, as a pile does with its wall: another click takes the next.
  #selectionAt(piece) {
    if (!piece) return null;
    const { rows, part } = piece;
    const next = index.rows[rows[(rows.indexOf(this.#state.selection?.row?.number) + 1) % rows.length]];
    return next ? selectionOfRow(next) : selectionOfPart(part);
  }

  #tip(piece, place) {
    const tip = $("#tip");
    tip.hidden = !piece;
    if (!piece) return;
    const { row, part } = this.#selectionAt(piece);
    const subject = row ? `${index.kinds[row.kind]} ${nameOf(row)}` : `${part.name} (${roleName(part)})`;
    const verdict = row ? `${index.shades[row.shade]} ${utilisationText(row.utilisation)}` : "no check";
    tip.textContent = `${subject}: ${piece.value === null ? verdict : `${shortFigure(piece.value)} ${SCHEMES[$("#colour-by").value].contour.unit}`}`;
    const { clientWidth, clientHeight } = $("#stage");
    const left = Math.max(0, Math.min(clientWidth / 2 + place[0] * clientHeight + 14, clientWidth - tip.offsetWidth));
    Object.assign(tip.style, { left: `${left}px`, top: `${(0.5 + place[1]) * clientHeight + 14}px` });
  }
}
