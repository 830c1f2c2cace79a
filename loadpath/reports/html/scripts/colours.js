// The two ways to colour the model. Each is a list of classes, of which a member takes the first that fits.

const statusColour = (status) => getComputedStyle(document.documentElement).getPropertyValue(`--${status}`).trim();
const byStatus = (status) => ({ label: status, colour: statusColour(status), fits: (row) => row.status === status });
const above = (least, label, colour) => ({ label, colour, fits: (row) => row.utilisation > least });

// Failing and unchecked members keep their colour in both, lest a low utilisation make them look sound.
const SCHEMES = {
  status: ["fail", "unchecked", "design", "pass"].map(byStatus),
  utilisation: [
    byStatus("fail"),
    byStatus("unchecked"),
    above(0.9, "0.9 to 1", "#43307A"),
    above(0.7, "0.7 to 0.9", "#3D6AB0"),
    above(0.4, "0.4 to 0.7", "#6FB1D2"),
    above(-Infinity, "below 0.4", "#CBE3E6"),
  ],
};

const channels = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
const legendOf = (scheme) => scheme.map(({ label, colour }) => element("span", element("i", { style: { background: colour } }), label));
