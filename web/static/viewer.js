// The drawing with its balloons, which can be moved and zoomed by mouse, fingers or keys.
const MOST_ZOOM = 30, TAP_PIXELS = 8, BALLOON_PIXELS = 11;

export function shape(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export function picture(view) {
  return shape("image", { href: view.address, width: view.size[0], height: view.size[1], preserveAspectRatio: "none" });
}

function rectangle([x0, y0, x1, y1]) {
  return { x: x0, y: y0, width: x1 - x0, height: y1 - y0 };
}

export class Viewer {
  #pointers = new Map();
  #moved = 0;

  // `onTap` gets the mark's or the label's index, or else the point.
  constructor(svg, onTap) {
    Object.assign(this, { svg, onTap });
    svg.addEventListener("pointerdown", (event) => this.#press(event));
    svg.addEventListener("pointermove", (event) => this.#drag(event));
    svg.addEventListener("pointerup", (event) => this.#release(event));
    svg.addEventListener("pointercancel", (event) => this.#pointers.delete(event.pointerId));
    svg.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-Math.sign(event.deltaY) * 0.2), this.#pointAt(event));
    }, { passive: false });
    svg.addEventListener("keydown", (event) => this.#key(event));
    new ResizeObserver(() => this.#place()).observe(svg);
  }

  draw(view, marks, labels, looks) {
    if (view !== this.view) {
      Object.assign(this, { view, image: picture(view) });
      this.zoom(0);
    }
    const here = (item) => item.box && item.page === view.number;
    this.svg.replaceChildren(
      this.image,
      ...labels.flatMap((label, at) => (here(label) ? shape("rect", { class: "label", "data-label": at, ...rectangle(label.box) }) : [])),
      ...marks.flatMap((mark, at) => (here(mark) ? shape("g", { class: `mark ${looks[at]}`, "data-mark": at },
        shape("rect", rectangle(mark.box)),
        shape("g", { class: "balloon", "data-at": mark.box.slice(0, 2).join(" ") },
          shape("circle", { cx: -7, cy: -7, r: BALLOON_PIXELS }), shape("text", { x: -7, y: -2.5 }, at + 1)),
      ) : [])),
    );
    this.#place();
  }

  // By 0, it shows the whole page.
  zoom(factor, fixed = this.middle) {
    const before = this.times;
    this.times = factor ? Math.min(Math.max(before * factor, 1), MOST_ZOOM) : 1;
    this.middle = factor ? fixed.map((at, axis) => at + (this.middle[axis] - at) * before / this.times) : this.view.size.map((side) => side / 2);
    this.#place();
  }

  bringIn([x0, y0, x1, y1]) {
    const { x, y, width, height } = this.svg.viewBox.baseVal;
    if (x0 < x || y0 < y || x1 > x + width || y1 > y + height) this.middle = [(x0 + x1) / 2, (y0 + y1) / 2];
    this.#place();
  }

  #place() {
    const { width, height } = this.svg.getBoundingClientRect();
    if (!this.view || !width) return;
    this.unit = Math.max(this.view.size[0] / width, this.view.size[1] / height) / this.times; // of the page, to a pixel
    this.middle = this.middle.map((at, axis) => Math.min(Math.max(at, 0), this.view.size[axis]));
    const [x, y] = this.middle, across = width * this.unit, down = height * this.unit;
    this.svg.setAttribute("viewBox", `${x - across / 2} ${y - down / 2} ${across} ${down}`);
    const scale = this.unit * Math.min(1, 0.45 + width * this.times / 1500); // on a phone they would hide the drawing
    for (const balloon of this.svg.querySelectorAll(".balloon")) balloon.setAttribute("transform", `translate(${balloon.dataset.at}) scale(${scale})`);
  }

  #pointAt({ clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(this.svg.getScreenCTM().inverse());
    return [x, y];
  }

  #pan(across, down) {
    this.middle = [this.middle[0] - across * this.unit, this.middle[1] - down * this.unit];
    this.#place();
  }

  #press(event) {
    if (event.button) return;
    this.#moved = this.#pointers.size ? Infinity : 0;
    this.pressed = event.target.closest("[data-mark], [data-label]")?.dataset;
    this.#pointers.set(event.pointerId, event);
    this.svg.setPointerCapture(event.pointerId);
  }

  #drag(event) {
    const before = this.#pointers.get(event.pointerId);
    if (!before) return;
    const other = [...this.#pointers.values()].find((each) => each !== before);
    const apart = (one, two) => Math.hypot(one.clientX - two.clientX, one.clientY - two.clientY);
    this.#moved += apart(event, before);
    if (other) this.zoom(apart(event, other) / (apart(before, other) || 1), this.#pointAt(other));
    else this.#pan(event.clientX - before.clientX, event.clientY - before.clientY);
    this.#pointers.set(event.pointerId, event);
  }

  #release(event) {
    if (!this.#pointers.delete(event.pointerId) || this.#moved > TAP_PIXELS) return;
    const point = this.#pointAt(event), isOnPage = point.every((at, axis) => at >= 0 && at <= this.view.size[axis]);
    // After the click that follows a touch, which would otherwise land in whatever opens.
    if (this.pressed || isOnPage) setTimeout(() => this.onTap({ ...this.pressed, point }), 50);
  }

  #key(event) {
    const step = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
    const factor = { "+": 1.5, "=": 1.5, "-": 0.667, 0: 0 }[event.key];
    if (event.ctrlKey || event.metaKey) return;
    if (step) this.#pan(...step);
    else if (factor !== undefined) this.zoom(factor);
    else if (event.key === "Enter") this.onTap({ point: this.middle });
    else return;
    event.preventDefault();
  }
}
