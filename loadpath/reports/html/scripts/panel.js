// The tabs beside the model, and the members beneath a finding.

const MOST_BENEATH = 100;
const tabs = [...document.querySelectorAll('[role="tab"]')];

function showTab(id) {
  for (const tab of tabs) {
    const own = tab.getAttribute("aria-controls");
    tab.setAttribute("aria-selected", String(own === id));
    $(`#${own}`).hidden = own !== id;
  }
}

function membersBeneath(numbers) {
  const line = (row) => [element("a", { href: memberHash(row) }, nameOf(row)), " ", element("span.quiet", row.place), element("span", utilisationText(row.utilisation))];
  const rest = numbers.length - MOST_BENEATH;
  return bullets([...numbers.slice(0, MOST_BENEATH).map((number) => line(index.rows[number])), ...(rest > 0 ? [`and ${whole(rest)} more`] : [])]);
}

function fillBeneath(details) {
  if (details.children.length === 1) details.append(membersBeneath(index[details.dataset.list][details.dataset.entry]));
}

function openPanel() {
  $('[role="tablist"]').hidden = false;
  for (const tab of tabs) tab.addEventListener("click", () => showTab(tab.getAttribute("aria-controls")));
  for (const details of document.querySelectorAll("[data-list]")) details.addEventListener("toggle", () => fillBeneath(details));
  for (const title of document.querySelectorAll("[data-topic]")) {
    const message = title.parentNode.querySelector("p");
    message.after(element("div.answers", tableButtons(message.textContent, index.rows[index.topics[title.dataset.topic][0]])));
  }
  for (const id of ["#findings", "#basis"]) makePlain($(id));
  drawQuestions();
  settingsForm.draw();
  drawChanges();
  showTab("findings");
}
