/* exported Ground */

/** @typedef {[number, number]} Pair longitude and latitude, or x and y */
/** @typedef {[number, number, number]} Vector */
/** @typedef {{from: Pair, to: Pair, direct: boolean}} Segment straight in its coordinates, or if direct along the great circle */
/** @typedef {{distance: number, at: Pair}} Nearest with the straight distance, through the globe */
/**
 * @typedef {object} GroundData as ground.go writes it
 * @property {boolean} globe
 * @property {number} middle
 * @property {Pair} origin
 * @property {number} factor
 * @property {number} earthRadius
 * @property {(Pair | null)[]} sites
 * @property {(number[] | null)[]} routes
 * @property {number[]} safe
 * @property {number} digRadius
 * @property {number} digClear
 */

const DEGREE = Math.PI / 180;

/** @param {number} degrees @returns {number} the same direction, from -180 to 180 */
const shortWay = (degrees) => Math.abs(degrees) <= 180 ? degrees : degrees - 360 * Math.round(degrees / 360);

/** @param {Vector} a @param {Vector} b @returns {Vector} */
const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

/** @param {Vector} a @param {Vector} b */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @param {Vector} a @param {Vector} b @param {number} share @returns {Vector} */
const between = (a, b, share) => [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2])];

/** @param {Vector} a @param {Vector} b */
const straightApart = (a, b) => Math.hypot(...minus(a, b));

/** @param {Vector} vector @returns {Pair} */
const inDegrees = ([x, y, z]) => [Math.atan2(y, x) / DEGREE, Math.atan2(z, Math.hypot(x, y)) / DEGREE];

/** Where the links really run, and what a disk hits. It measures as internal/corridor does, in three dimensions. */
class Ground {
  /** @param {GroundData} data @param {{ends: Pair}[]} links */
  constructor(data, links) {
    this.data = data;
    this.links = links;
    this.safe = new Set(data.safe);
  }

  /** @param {Pair} position @returns {Pair} its point on the drawing */
  project([x, y]) {
    const { globe, middle, origin, factor } = this.data;
    if (globe) {
      x = middle + shortWay(x - middle);
      y = Math.asinh(Math.tan(Math.min(Math.max(y, -85), 85) * DEGREE)) / DEGREE;
    }
    return [(x - origin[0]) * factor, (-y - origin[1]) * factor];
  }

  /** @param {Pair} point of the drawing @returns {Pair} */
  unproject(point) {
    const { globe, origin, factor } = this.data;
    const x = point[0] / factor + origin[0];
    const y = -(point[1] / factor + origin[1]);
    return globe ? [shortWay(x), Math.atan(Math.sinh(y * DEGREE)) / DEGREE] : [x, y];
  }

  /** @param {Pair} position @returns {number} the distance there that one unit of the drawing stands for */
  unitAt(position) {
    const { globe, earthRadius, factor } = this.data;
    return (globe ? earthRadius * DEGREE * Math.cos(position[1] * DEGREE) : 1) / factor;
  }

  /** @param {Pair} position @returns {Vector} */
  vector([x, y]) {
    if (!this.data.globe) return [x, y, 0];
    const parallel = this.data.earthRadius * Math.cos(y * DEGREE);
    return [parallel * Math.cos(x * DEGREE), parallel * Math.sin(x * DEGREE), this.data.earthRadius * Math.sin(y * DEGREE)];
  }

  /** @param {number} distance over the surface @returns {number} that between vectors */
  straight(distance) {
    const diameter = 2 * this.data.earthRadius;
    return this.data.globe ? diameter * Math.sin(Math.min(distance / diameter, Math.PI / 2)) : distance;
  }

  /** @param {number} link @returns {Generator<Segment>} a link with no route runs direct, if its ends have positions */
  *segments(link) {
    const route = this.data.routes[link];
    if (!route) {
      const [from, to] = this.links[link].ends.map((v) => this.data.sites[v]);
      if (from && to) yield { from, to, direct: true };
      return;
    }
    for (let i = 2; i < route.length; i += 2) yield { from: [route[i - 2], route[i - 1]], to: [route[i], route[i + 1]], direct: false };
  }

  /** @param {Segment} segment @returns {number} a bound on how far it strays from its chord */
  bulge({ from, to, direct }) {
    if (!this.data.globe) return 0;
    const radius = this.data.earthRadius;
    if (direct) {
      const arc = 2 * Math.asin(Math.min(straightApart(this.vector(from), this.vector(to)) / (2 * radius), 1));
      return radius * arc * arc / 8;
    }
    const turn = (Math.abs(shortWay(to[0] - from[0])) + Math.abs(to[1] - from[1])) * DEGREE;
    return radius * turn * turn / 8;
  }

  /** @param {Segment} segment on the globe @returns {Pair} */
  halfway({ from, to, direct }) {
    if (direct) return inDegrees(between(this.vector(from), this.vector(to), 0.5));
    return [from[0] + shortWay(to[0] - from[0]) / 2, (from[1] + to[1]) / 2];
  }

  /**
   * Halves a segment until it is straight to a tenth of a millimetre, or cannot beat the best so far.
   * @param {Segment} segment @param {Vector} target @param {Nearest} best
   * @returns {Nearest}
   */
  nearer(segment, target, best) {
    const start = this.vector(segment.from);
    const end = this.vector(segment.to);
    const chord = minus(end, start);
    const share = Math.min(Math.max(dot(minus(target, start), chord) / (dot(chord, chord) || 1), 0), 1);
    const foot = between(start, end, share);
    const distance = straightApart(foot, target);
    const bulge = this.bulge(segment);
    if (distance - bulge >= best.distance) return best;
    if (bulge < 1e-4) return { distance, at: this.data.globe ? inDegrees(foot) : [foot[0], foot[1]] };
    const middle = this.halfway(segment);
    const halves = [{ ...segment, to: middle }, { ...segment, from: middle }];
    if (share > 0.5) halves.reverse();
    return this.nearer(halves[1], target, this.nearer(halves[0], target, best));
  }

  /**
   * @param {number} link @param {Pair} position @param {number} within a distance over the surface
   * @returns {Pair | null} the link's nearest point, if it is so near
   */
  nearest(link, position, within) {
    const target = this.vector(position);
    const none = { distance: this.straight(within), at: position };
    let best = none;
    for (const segment of this.segments(link)) best = this.nearer(segment, target, best);
    return best === none ? null : best.at;
  }

  /** @param {number} link @returns {boolean} */
  canBeDug(link) {
    return Boolean(this.data.routes[link]) && !this.safe.has(link);
  }

  /** @param {string} kind digs or disasters @param {Pair} centre @param {number} radius @returns {number[]} */
  hits(kind, centre, radius) {
    const tolerance = this.data.globe ? Math.min(1e-3, Math.max(1e-6, radius * 4e-5)) : radius * 1e-7;
    const exposed = [...this.links.keys()].filter((link) => kind === "disasters" || this.canBeDug(link));
    return exposed.filter((link) => this.nearest(link, centre, radius + tolerance));
  }

  /** @param {Pair} centre @param {number} clear @returns {number} a node that is so near, or -1 */
  siteWithin(centre, clear) {
    const target = this.vector(centre);
    return this.data.sites.findIndex((site) => site && straightApart(this.vector(site), target) <= this.straight(clear));
  }

  /** @param {Pair} centre @param {number} radius @returns {Pair[]} a disk's edge on the drawing, as in disk.go */
  outline(centre, radius) {
    const steps = 96;
    const { globe, earthRadius, factor } = this.data;
    const [x, y] = this.project(centre);
    const bearings = Array.from({ length: steps }, (_, step) => 2 * Math.PI * (step + 0.5) / steps);
    if (!globe) return bearings.map((bearing) => [x + radius * factor * Math.sin(bearing), y + radius * factor * Math.cos(bearing)]);
    const arc = Math.min(radius / earthRadius, Math.PI);
    const poleward = centre[1] < 0 ? -1 : 1;
    const sin = Math.sin(centre[1] * DEGREE);
    const cos = Math.cos(centre[1] * DEGREE);
    const edge = bearings.map((bearing) => {
      const north = poleward * Math.sin(arc) * Math.cos(bearing);
      return inDegrees([cos * Math.cos(arc) - sin * north, Math.sin(arc) * Math.sin(bearing), sin * Math.cos(arc) + cos * north]);
    });
    const holdsPole = Math.abs(centre[1]) + arc / DEGREE > 90;
    if (holdsPole) edge.push([-180, 90 * poleward], [180, 90 * poleward]);
    return edge.map(([east, latitude]) => [x + east * factor, this.project([0, latitude])[1]]);
  }
}
