// Typesets a formula of the trail, with fractions, roots and powers. What is not arithmetic is set word by word.

const TOKEN = /\d+\.?\d*(?:e[+-]?\d+)?|[A-Za-z_]\w*'?|\*\*|[<>]=|\S/gu;
const BINDING = { "=": 1, "<": 1, ">": 1, "<=": 1, ">=": 1, "+": 2, "-": 2, "*": 3, "/": 3, "^": 5, "**": 5 };
const SIGNS = { __proto__: null, "*": "·", "-": "−", "<=": "≤", ">=": "≥" };
const isNumber = (token) => /^\d/.test(token ?? "");
const isName = (token) => /^[A-Za-z_]/.test(token ?? "");

function parseFormula(tokens) {
  let at = 0;
  const expect = (token) => {
    if (tokens[at++] !== token) throw new SyntaxError(`expected ${token}`);
  };
  const enclosed = (type, closing) => {
    const inner = expression(0);
    expect(closing);
    return { type, inner };
  };

  function operand() {
    const token = tokens[at++];
    if (token === "(") return enclosed("group", ")");
    if (token === "|") return enclosed("abs", "|");
    // A value that was put in keeps its sign under a power.
    if (token === "-" && isNumber(tokens[at])) return { type: "number", value: -tokens[at++] };
    if (token === "-") return { type: "negative", inner: expression(3) };
    if (isNumber(token)) return { type: "number", value: +token };
    if (!isName(token)) throw new SyntaxError(`unexpected ${token}`);
    if (tokens[at] !== "(") return { type: "name", name: token };
    const operands = [];
    do {
      at++;
      operands.push(expression(0));
    } while (tokens[at] === "," || tokens[at] === ";");
    expect(")");
    if (operands.length === 1 && (token === "sqrt" || token === "abs")) return { type: token, inner: operands[0] };
    return { type: "call", name: token, operands };
  }

  function expression(tighterThan) {
    let left = operand();
    while (BINDING[tokens[at]] > tighterThan) {
      const sign = tokens[at++];
      const power = BINDING[sign] === 5;
      left = { type: power ? "power" : "operation", sign, left, right: expression(BINDING[sign] - power) };
    }
    return left;
  }

  const tree = expression(0);
  expect(undefined);
  return tree;
}

const bare = (node) => (node.type === "group" ? bare(node.inner) : node);
const operator = (sign) => [element("wbr"), element("span.operator", SIGNS[sign] ?? sign)];

function bracketed(...content) {
  const node = element("span.brackets", content);
  if (node.querySelector(".fraction")) node.classList.add("tall");
  else node.replaceChildren("(", ...node.childNodes, ")");
  return node;
}

// `room` is how many more fractions may be stacked here.
function typeset(node, room) {
  const set = (child) => typeset(child, room);
  const guarded = (child) => (child.type === "number" && child.value < 0 ? bracketed(set(child)) : set(child));
  switch (node.type) {
    case "number":
      return figure(node.value);
    case "name":
      return symbol(node.name);
    case "group":
      return bracketed(set(node.inner));
    case "negative":
      return ["−", guarded(node.inner)];
    case "abs":
      return element("span.modulus", set(node.inner));
    case "sqrt":
      return element("span.root", set(node.inner));
    case "call":
      return [
        element("span.function", node.name),
        bracketed(node.operands.map((operand, at) => [at > 0 && "; ", set(operand)])),
      ];
    case "power": {
      const compound = node.left.type === "number" ? Array.isArray(figure(node.left.value)) : set(node.left).className === "applied";
      const base = element("span", compound ? bracketed(set(node.left)) : guarded(node.left));
      const tall = base.querySelector(".fraction") ? ".tall" : "";
      return element("span.power", base, element(`sup${tall}`, typeset(bare(node.right), 0)));
    }
  }
  if (node.sign !== "/" || room === 0) return [set(node.left), operator(node.sign), guarded(node.right)];
  const [above, below] = [node.left, node.right].map((side) => element("span", typeset(bare(side), room - 1)));
  return element("span.fraction", above, below);
}

function formula(text) {
  try {
    return element("span.formula", typeset(parseFormula(text.match(TOKEN) ?? []), 1));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return element("span.formula", withSymbols(text.replaceAll("*", "·")));
  }
}
