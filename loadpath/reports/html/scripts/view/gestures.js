// Turns mouse and fingers into drag, zoom, tap and hover. Places are from the centre, as fractions of the height.

const LONGEST_TAP = 0.015; // a pointer that travels further is dragged

function followGestures(node, { drag, zoom, tap, hover }) {
  const pointers = new Map();
  let travelled = 0;
  const placeOf = ({ clientX, clientY }) => {
    const { left, top, width, height } = node.getBoundingClientRect();
    return [(clientX - left - width / 2) / height, (clientY - top) / height - 0.5];
  };
  const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

  node.addEventListener("pointerdown", (event) => {
    travelled = pointers.size ? Infinity : 0;
    pointers.set(event.pointerId, placeOf(event));
    node.setPointerCapture(event.pointerId);
  });
  node.addEventListener("pointermove", (event) => {
    const [last, now] = [pointers.get(event.pointerId), placeOf(event)];
    if (!last) return hover(now);
    pointers.set(event.pointerId, now);
    travelled += apart(last, now);
    const [across, down] = [now[0] - last[0], now[1] - last[1]];
    const other = [...pointers.values()].find((place) => place !== now);
    if (!other) return drag(across, down, event.shiftKey || event.buttons > 1);
    drag(across / 2, down / 2, true);
    zoom(Math.max(apart(last, other), 0.01) / Math.max(apart(now, other), 0.01), (now[0] + other[0]) / 2, (now[1] + other[1]) / 2);
  });
  node.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && !event.button && travelled < LONGEST_TAP) tap(placeOf(event));
  });
  node.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  node.addEventListener("pointerleave", () => hover(null));
  node.addEventListener("contextmenu", (event) => event.preventDefault());
  const wheel = (event) => {
    event.preventDefault();
    zoom(Math.exp(Math.max(-0.3, Math.min(0.3, event.deltaY / (event.ctrlKey ? 100 : 500)))), ...placeOf(event));
  };
  node.addEventListener("wheel", wheel, { passive: false });
}
