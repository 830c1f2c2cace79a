// The list of members. Only the rows in sight exist in the page, so its length costs nothing.

const ROW_HEIGHT = 29; // px, as in workspace.css
const naturally = new Intl.Collator("en", { numeric: true, sensitivity: "base" }).compare;
const storeyOrder = new Map(index.storeys.map((storey, at) => [storey, at]));
const shadeOrder = Object.keys(index.shades);

// Exporters put what tells long names apart at their end, so those are shortened in the middle.
function nameCell(row) {
  const name = nameOf(row);
  const cut = name.length > 12 ? name.length - 7 : name.length;
  const change = row.change?.change;
  return element("span.name", element("span", name.slice(0, cut)), name.slice(cut), change && change !== "changed" && element("span.tag", change));
}

const COLUMNS = [
  { title: "Member", cell: nameCell, order: (a, b) => naturally(nameOf(a), nameOf(b)) },
  { title: "Kind", cell: (row) => index.kinds[row.kind], order: (a, b) => naturally(index.kinds[a.kind], index.kinds[b.kind]) },
  { title: "Place", cell: (row) => row.place, order: (a, b) => storeyOrder.get(a.storey) - storeyOrder.get(b.storey) || naturally(a.place, b.place) },
  { title: "Governing check", cell: (row) => checkName(row.governing), order: (a, b) => naturally(checkName(a.governing), checkName(b.governing)) },
  { title: "Utilisation", cell: (row) => gauge(row.utilisation, row.shade), order: (a, b) => (b.utilisation ?? -1) - (a.utilisation ?? -1), falling: true },
  { title: "Status", cell: (row) => [statusLabel(row.shade), row.waived && element("span.tag", "accepted")], order: (a, b) => a.number - b.number, falling: true },
];

const memberCells = (row) => COLUMNS.map((column) => element("td", column.cell(row)));

function matches(row, { search, status, kind, storey, only }) {
  row.text ??= [row.name, row.fullName, row.id, row.ids, row.place, index.kinds[row.kind], row.governing, checkName(row.governing), row.change?.change].join(" ").toLowerCase();
  return (
    (!only || only.has(row.number)) &&
    (!status || row.shade === status) &&
    (!kind || row.kind === kind) &&
    (!storey || row.storey === index.storeys[storey]) &&
    search.every((word) => row.text.includes(word))
  );
}

class MemberTable {
  rows = index.rows;
  #sorting = { column: COLUMNS.at(-1), sign: 1 };
  #selected = null;

  constructor(scroller, onSelect) {
    this.scroller = scroller;
    this.onSelect = onSelect;
    scroller.addEventListener("scroll", () => this.#draw());
    scroller.addEventListener("keydown", (event) => this.#step(event));
    new ResizeObserver(() => this.#draw()).observe(scroller);
    this.#drawHead();
  }

  show(rows) {
    const { column, sign } = this.#sorting;
    this.rows = [...rows].sort((a, b) => sign * column.order(a, b) || a.number - b.number);
    this.scroller.scrollTop = 0;
    this.#draw();
  }

  select(row) {
    this.#selected = row;
    this.#draw();
    const top = this.rows.indexOf(row) * ROW_HEIGHT;
    const lowest = top + 2 * ROW_HEIGHT - this.scroller.clientHeight + 2;
    if (top >= 0) this.scroller.scrollTop = Math.min(top, Math.max(this.scroller.scrollTop, lowest));
  }

  #step(event) {
    const row = this.rows[this.rows.indexOf(this.#selected) + { ArrowDown: 1, ArrowUp: -1 }[event.key]];
    if (!row) return;
    event.preventDefault();
    this.onSelect(row);
  }

  #sortBy(column) {
    this.#sorting = { column, sign: this.#sorting.column === column ? -this.#sorting.sign : 1 };
    this.#drawHead();
    this.show(this.rows);
  }

  #drawHead() {
    const heading = (column) => {
      const falling = Boolean(column.falling) === this.#sorting.sign > 0;
      const sorted = column === this.#sorting.column && (falling ? "descending" : "ascending");
      return element("th", { "aria-sort": sorted }, element("button.link", { type: "button", onclick: () => this.#sortBy(column) }, column.title));
    };
    this.scroller.querySelector("thead").replaceChildren(element("tr", COLUMNS.map(heading)));
  }

  #draw() {
    const first = Math.max(0, Math.floor(this.scroller.scrollTop / ROW_HEIGHT) - 8);
    const shown = this.rows.slice(first, first + Math.ceil(this.scroller.clientHeight / ROW_HEIGHT) + 16);
    const gap = (count) => element("tr.gap", { style: { height: `${count * ROW_HEIGHT}px` } });
    const line = (row) => element("tr.member", { title: `${nameOf(row)}, ${row.place}`, "aria-selected": String(row === this.#selected), onclick: () => this.onSelect(row) }, memberCells(row));
    this.scroller.querySelector("tbody").replaceChildren(gap(first), ...shown.map(line), gap(this.rows.length - first - shown.length));
  }
}
