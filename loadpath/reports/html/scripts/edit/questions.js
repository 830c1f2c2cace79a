// The questions whose answers would settle most, each with its answers as buttons.

const QUESTIONS_SHOWN = 2;

function questionCard(question, withMembers = true) {
  const answer = ({ label, settings }) => editButton(label, `Answered: ${label}`, settings, question.id);
  const number = index.questions.indexOf(question);
  return element(
    "div.question",
    element("p", plain(question.text)),
    element("div.answers", question.answers.map(answer), withMembers && question.rows.length > 0 && element("button.link", { type: "button", "data-question": number }, `Show ${plural(question.rows.length, "member")}`)),
  );
}

function questionList(node, title, advice, questions) {
  const cards = questions.map((question) => questionCard(question));
  const rest = cards.splice(QUESTIONS_SHOWN);
  node.hidden = !cards.length;
  refill(node, element("h3", `${title} `, element("small", advice)), cards, rest.length > 0 && element("details.more", element("summary", plural(rest.length, "more question")), rest));
}

// Those on which a status is known to hang come before the findings, and the others after them.
function drawQuestions() {
  const isDecisive = (question) => question.rows.length > 0;
  questionList($("#questions"), "Questions", "statuses hang on these, the most decisive first", index.questions.filter(isDecisive));
  questionList($("#defaults"), "To confirm", "assumed, since nothing says it", index.questions.filter((question) => !isDecisive(question)));
}
