// On paper the workspace gives way to the model's picture, the list of members, and a page or more for each sheet.

const MOST_PRINTED = { rows: 2000, sheets: 200 };

function schedule(rows) {
  const printed = rows.slice(0, MOST_PRINTED.rows);
  return element(
    "section",
    element("h3", "Members ", element("small", `${printed.length} of ${index.rows.length}`)),
    element("table.members", headings(...COLUMNS.map((column) => column.title)), element("tbody", printed.map((row) => element("tr", memberCells(row))))),
  );
}

function modelPicture(viewer) {
  const { canvas } = viewer;
  viewer.drawIfStale();
  const copy = element("canvas", { width: canvas.width, height: canvas.height });
  copy.getContext("2d").drawImage(canvas, 0, 0);
  return element("figure.picture", copy, element("figcaption.legend", [...$("#legend").cloneNode(true).children]));
}

function preparePrinting(table, viewer) {
  let sheets = null;
  let folded = [];
  addEventListener("beforeprint", () => {
    folded = [...document.querySelectorAll("details.more:not([open])")];
    folded.forEach((details) => (details.open = true));
    const open = [...$("#sheet").children].map((sheet) => sheet.cloneNode(true));
    $("#printout").replaceChildren(element("div", viewer && modelPicture(viewer), schedule(table.rows), sheets ?? open));
  });
  addEventListener("afterprint", () => {
    folded.forEach((details) => (details.open = false));
    $("#printout").replaceChildren();
    sheets = null;
  });
  $("#print-sheets").addEventListener("click", async () => {
    const made = [];
    for (const row of table.rows.slice(0, MOST_PRINTED.sheets)) made.push(memberSheet(await memberOf(row), row));
    sheets = made;
    print();
  });
}
