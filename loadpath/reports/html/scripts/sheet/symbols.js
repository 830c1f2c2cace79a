// Sets names and numbers as the standards print them: gamma_c as γ with a subscript, MRd as M with one.

const GREEK = {
  __proto__: null,
  alpha: "α", beta: "β", gamma: "γ", delta: "δ", eps: "ε", epsilon: "ε", zeta: "ζ", eta: "η", theta: "θ", kappa: "κ",
  lambda: "λ", lam: "λ", mu: "μ", nu: "ν", xi: "ξ", pi: "π", rho: "ρ", sigma: "σ", tau: "τ", phi: "φ", chi: "χ",
  psi: "ψ", omega: "ω", Delta: "Δ", Sigma: "Σ", Phi: "Φ",
};
const GREEK_HEAD = new RegExp(`^(${Object.keys(GREEK).join("|")})([A-Z\\d]\\w*)?$`);
// One letter, and then what can only be a subscript: `As`, `vEd`, `l0`, `fck`. A word such as `cover` is neither.
const LATIN_HEAD = /^([A-Z])([a-z]{0,2}\d*|[a-z]?[A-Z\d]\w*|min|max|s[a-z]{1,4})$|^([a-z])((?:[A-Z\d]\w*)?|min|max|eff)$/;
const RUN_TOGETHER = /^(f)(c[kdm]|ct[kdm]|y[kd]|ywd|bd)$|^([wsl])(k|r|bd?)$|^(a)(sw?)$|^([cdhk])(c|d|dg|pb)$/;
const TRIGONOMETRIC = new Set(["sin", "cos", "tan", "cot"]);
const RIGIDITIES = new Set(["EI", "EA"]);

const subscript = (part) => GREEK[part] ?? part.replace(/^([RE]d)(?=[a-z])/, "$1,").replace(/^([a-z])(?=[RE]d|min|max)/, "$1,");

function symbol(name) {
  const [head, ...tail] = name.split("_");
  const match = RIGIDITIES.has(head) ? [head, head] : [GREEK_HEAD, RUN_TOGETHER, LATIN_HEAD].map((form) => head.match(form)).find(Boolean);
  if (TRIGONOMETRIC.has(head) && tail.length) return element("span.applied", head, "\u2009", symbol(tail.join("_")));
  if (!match) return element("span.word", name.split("_").map((part) => GREEK[part] ?? part).join(" "));
  const [letter, ...rest] = match.slice(1).filter(Boolean);
  const marks = [...rest, ...tail].filter((part) => part && part !== "prime").map(subscript);
  return element(
    "span.symbol",
    element("var", GREEK[letter] ?? letter, tail.includes("prime") && "′"),
    marks.length > 0 && element("sub", marks.join(",")),
  );
}

// Four significant figures; powers of ten in steps of three, and only beyond the everyday range.
function figure(number) {
  const size = Math.abs(number);
  const sign = number < 0 ? "−" : "";
  if (size >= 1e6 || (size > 0 && size < 1e-4)) {
    const power = 3 * Math.floor(Math.log10(size) / 3 + 1e-9);
    const mantissa = +(size / 10 ** power).toPrecision(4);
    return [sign, mantissa === 1 ? "10" : `${mantissa}×10`, element("sup", String(power).replace("-", "−"))];
  }
  if (size >= 1e4) return sign + size.toFixed(0).replace(/(\d{3})$/, "\u202f$1");
  return sign + String(+size.toPrecision(4));
}

function quantity(key, value) {
  if (value === null || value === undefined) return "–";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "string") return value;
  const unit = index.keys[key]?.[1];
  return element("span.quantity", figure(value), unit && (unit === "°" ? unit : `\u00a0${unit}`));
}

const keySymbol = (key) => symbol(index.keys[key]?.[0] ?? key);

// Text in which only the words that cannot be words, such as `u_out` and `Ac0`, are set as symbols.
const withSymbols = (text) => text.split(/(\b[A-Za-z]+_\w+|\b(?:[A-Z][a-z]|[a-z])\d\b)/).map((part, at) => (at % 2 ? symbol(part) : part));
