// A camera that turns about a target, with z up. Lengths are in mm.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const moved = (point, direction, length) => point.map((value, axis) => value + direction[axis] * length);

const SLOPE = Math.tan((14 * Math.PI) / 180); // of half the vertical field of view
const HOME = { azimuth: -1.05, elevation: 0.42 };

class Orbit {
  azimuth = HOME.azimuth;
  elevation = HOME.elevation;
  target = [0, 0, 0];
  distance = 1e4;
  aspect = 1;

  get axes() {
    const level = Math.cos(this.elevation);
    const ahead = [-level * Math.cos(this.azimuth), -level * Math.sin(this.azimuth), -Math.sin(this.elevation)];
    const right = [-Math.sin(this.azimuth), Math.cos(this.azimuth), 0];
    return { right, up: cross(right, ahead), ahead };
  }

  get eye() {
    return moved(this.target, this.axes.ahead, -this.distance);
  }

  // Fits the corners of all the boxes, with `margin` to spare round each.
  frame(boxes, margin) {
    const { right, up, ahead } = this.axes;
    const corners = boxes.flatMap((box) => [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => [0, 1, 2].map((axis) => box[(bits >> axis) & 1][axis])));
    const range = (direction) => corners.map((corner) => dot(corner, direction)).reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
    // The apex of the narrowest wedge of this slope that holds every corner: across, and along the view.
    const apex = (across, slope) => {
      const [high, low] = [range(moved(across, ahead, -slope))[1] + margin, range(moved(across, ahead, slope))[0] - margin];
      return [(high + low) / 2, (low - high) / 2 / slope];
    };
    const [[x, depthForWidth], [y, depthForHeight]] = [apex(right, 0.92 * SLOPE * this.aspect), apex(up, 0.9 * SLOPE)];
    const middle = range(ahead).reduce((near, far) => (near + far) / 2);
    this.distance = middle - Math.min(depthForWidth, depthForHeight);
    this.target = moved(moved(moved([0, 0, 0], right, x), up, y), ahead, middle);
  }

  // These take movements as fractions of the window's height.
  turn(across, down) {
    this.azimuth -= 3 * across;
    this.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.elevation + 3 * down));
  }

  pan(across, down) {
    const { right, up } = this.axes;
    const height = 2 * SLOPE * this.distance;
    this.target = moved(moved(this.target, right, -across * height), up, down * height);
  }

  // Keeps the point under the pointer where it is.
  zoom(factor, across, down) {
    const distance = Math.max(500, Math.min(1e8, this.distance * factor));
    const shift = distance / this.distance - 1;
    this.pan(across * shift, down * shift);
    this.distance = distance;
  }

  ray(across, down) {
    const { right, up, ahead } = this.axes;
    return moved(moved(ahead, right, 2 * SLOPE * across), up, -2 * SLOPE * down);
  }

  // Where a point appears, in the units of `ray`; null if it lies behind the eye.
  projector() {
    const { right, up, ahead } = this.axes;
    const eye = this.eye;
    return (point) => {
      const offset = minus(point, eye);
      const depth = 2 * SLOPE * dot(offset, ahead);
      return depth > 0 ? [dot(offset, right) / depth, -dot(offset, up) / depth] : null;
    };
  }

  // Column by column, with the far plane at infinity.
  get matrix() {
    const { right, up, ahead } = this.axes;
    const eye = this.eye;
    const row = (axis, scale, shift = 0) => [...axis.map((value) => value * scale), shift - dot(axis, eye) * scale];
    const rows = [row(right, 1 / SLOPE / this.aspect), row(up, 1 / SLOPE), row(ahead, 1, -this.distance / 10), row(ahead, 1)];
    return [0, 1, 2, 3].flatMap((column) => rows.map((values) => values[column]));
  }
}
