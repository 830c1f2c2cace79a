// Ties the model, the list, the panel and the address to one selection and one filter.

const filters = ["#search", "#status", "#kind", "#storey"].map($);
const state = { selection: null, only: null };
const isNarrow = () => matchMedia("(max-width: 900px)").matches;

function keepAddress() {
  const { row, part } = state.selection ?? {};
  const entries = Object.entries({ member: row?.id, part: !row && part?.id, ...viewer.address }).filter(([, value]) => value);
  const hash = `#${entries.map(([key, value]) => `${key}=${encodeURIComponent(value)}`).join("&")}`;
  history.replaceState(null, "", hash);
  host.send("select", { hash });
}

async function select(selection, { frame = true, scroll = false } = {}) {
  state.selection = selection;
  const path = selection && (selection.part || isDrawn(selection.row)) ? pathOf(selection) : null;
  if (path && frame) viewer.reveal(selection, path);
  viewer.show({ selection, path });
  table.select(selection?.row);
  keepAddress();
  if (!selection) {
    refill($("#sheet"), element("p.quiet", "Pick a member in the model, in the list or among the findings."));
    return !$("#sheet").hidden && showTab("findings");
  }
  const member = selection.row && (await memberOf(selection.row));
  if (state.selection !== selection) return;
  refill($("#sheet"), member ? memberSheet(member, selection.row) : partSheet(selection.part));
  showTab("sheet");
  $("#sheet").scrollTop = 0;
  if (scroll && isNarrow()) $("#panel").scrollIntoView();
}

function filter() {
  const [search, status, kind, storey] = filters.map((control) => control.value);
  const wanted = { search: search.toLowerCase().split(/\s+/), status, kind, storey, only: state.only };
  table.show(index.rows.filter((row) => matches(row, wanted)));
  const [count, all] = [table.rows.length, index.rows.length];
  $("#listed").textContent = count === all ? plural(all, "member") : `${whole(count)} of ${whole(all)}`;
  $("#clear").hidden = count === all;
  viewer.show({ listed: new Set(table.rows.map((row) => row.number)), path: null });
  viewer.frameRows(table.rows);
}

function narrow({ status = "", only = null }) {
  filters.forEach((control) => (control.value = ""));
  $("#status").value = status;
  state.only = only && new Set(only);
  filter();
}

// One member is opened; several are listed, and coloured in the model.
function goTo(wanted) {
  if (wanted.only?.length === 1) return follow(memberHash(index.rows[wanted.only[0]]));
  narrow(wanted);
  if (isNarrow()) $("#members").scrollIntoView();
}

// A link that names only a member leaves the view as it is.
function follow(hash, options = { scroll: true }) {
  const asked = Object.fromEntries(new URLSearchParams(hash.replace(/^#/, "")));
  if (asked.show || asked.level || asked.view) viewer.restore(asked);
  const [row, part] = [rowById.get(asked.member), parts.find(({ id }) => id === asked.part)];
  if (row && !table.rows.includes(row)) narrow({});
  return select(row ? selectionOfRow(row) : part ? selectionOfPart(part) : null, { ...options, frame: !asked.level });
}

function followClick({ target }) {
  const { status, topic, question } = target.closest("[data-status], [data-topic], [data-question]")?.dataset ?? {};
  if (status) goTo({ status });
  else if (topic) goTo({ only: index.topics[topic] });
  else if (question) goTo({ only: index.questions[question].rows });
  else if (location.hash && target.closest("a")?.hash === location.hash) follow(location.hash);
}

openPanel();
$("#members").hidden = !index.rows.length;
$("#kind").append(...Object.entries(index.kinds).map(([kind, name]) => element("option", { value: kind }, name)));
$("#storey").append(...index.storeys.map((storey, value) => element("option", { value }, storey || "(none)")));
const table = new MemberTable($("#scroller"), (row) => select(selectionOfRow(row), { scroll: true }));
const viewer = new Viewer((selection) => select(selection, { frame: false }), keepAddress);
filters.forEach((control) => control.addEventListener("input", filter));
$("#clear").addEventListener("click", () => narrow({}));
$('[aria-controls="findings"]').addEventListener("click", () => viewer.show({ path: null }));
addEventListener("hashchange", () => follow(location.hash));
addEventListener("click", followClick);
addEventListener("keydown", ({ key, target }) => key === "Escape" && !target.closest("input, select, dialog") && select(null));
filter();
await follow(location.hash, {});
const askToPrint = await preparePrinting(viewer, () => table.rows);
$("#print").addEventListener("click", askToPrint);
host.listen({ follow: (hash) => follow(hash, {}), print: askToPrint });
document.body.dataset.ready = "";
