// Ties the model, the table and the sheet to one selection and one filter.

async function openWorkspace() {
  const filters = ["#search", "#status", "#kind", "#storey"].map($);
  const state = { selected: null, emphasis: false, only: null };
  $("#workspace").hidden = false;
  $("#kind").append(...Object.entries(index.kinds).map(([kind, name]) => element("option", { value: kind }, name)));
  $("#storey").append(...index.storeys.map((storey, value) => element("option", { value }, storey || "(none)")));

  const table = new MemberTable($("#scroller"), (row) => select(row, { frame: true }));
  const viewer = await Viewer.open($("#viewer canvas"), (row) => (row ? select(row, { frame: false }) : release()));
  if (!viewer) $("#viewer").replaceWith(element("p.no-viewer", "The 3D model needs WebGL 2. The list and the sheets work without it."));

  function repaint() {
    if (!viewer) return;
    const scheme = SCHEMES[$("#colour-by").value];
    $("#legend").replaceChildren(...legendOf(scheme));
    viewer.show(table.rows, state.selected, scheme, state.emphasis);
  }

  function release() {
    state.emphasis = false;
    repaint();
  }

  async function select(row, { frame, emphasis = true }) {
    Object.assign(state, { selected: row, emphasis });
    table.select(row);
    repaint();
    if (frame) viewer?.frame([row], 4000);
    const member = await memberOf(row);
    if (state.selected !== row) return;
    $("#sheet").replaceChildren(memberSheet(member, row));
    $("#sheet").scrollTop = 0;
  }

  function filter() {
    const [search, status, kind, storey] = filters.map((control) => control.value);
    const wanted = { search: search.toLowerCase().split(/\s+/), status, kind, storey, only: state.only };
    table.show(index.rows.filter((row) => matches(row, wanted)));
    const [count, all] = [table.rows.length, index.rows.length];
    $("#listed").textContent = `${count.toLocaleString("en")} of ${all.toLocaleString("en")} members`;
    $("#clear").hidden = count === all;
    $("#print-sheets").textContent = count > MOST_PRINTED.sheets ? `Print with the first ${MOST_PRINTED.sheets} sheets` : "Print with their sheets";
    release();
    viewer?.frame(table.rows);
  }

  function narrow({ status = "", only = null }) {
    filters.forEach((control) => (control.value = ""));
    $("#status").value = status;
    state.only = only;
    filter();
  }

  function goTo(wanted) {
    narrow(wanted);
    select(table.rows[0], { frame: table.rows.length === 1, emphasis: false });
    $("#workspace").scrollIntoView();
  }

  function follow(hash) {
    const row = index.rows.find(({ id }) => id === new URLSearchParams(hash.slice(1)).get("member"));
    if (!row) return false;
    if (!table.rows.includes(row)) narrow({});
    select(row, { frame: true });
    $("#workspace").scrollIntoView();
    return true;
  }

  function look(angles) {
    viewer.look(angles);
    viewer.frame(table.rows);
  }

  filters.forEach((control) => control.addEventListener("input", filter));
  $("#clear").addEventListener("click", () => narrow({}));
  $("#colour-by")?.addEventListener("input", release);
  $("#fit")?.addEventListener("click", () => (release(), look(HOME)));
  $("#plan")?.addEventListener("click", () => look({ azimuth: -Math.PI / 2, elevation: Math.PI / 2 }));
  addEventListener("hashchange", () => follow(location.hash));
  addEventListener("click", ({ target }) => {
    const { dataset, hash } = target.closest("a, [data-status]") ?? { dataset: {} };
    if (dataset.status) goTo({ status: dataset.status });
    else if (dataset.topic) goTo({ only: new Set(index.topics[dataset.topic]) });
    else if (hash === location.hash) follow(hash);
  });
  preparePrinting(table, viewer);
  filter();
  if (!follow(location.hash)) select(table.rows[0], { frame: false, emphasis: false });
}

$("#print").addEventListener("click", () => print());
if (index.rows.length) await openWorkspace();
