// A graph's picture, which can be moved and lit. Its groups say which nodes and edges they show.

const DRAG = 4; // pixels, past which a press is no click
const LARGEST_FIT = 1.7; // pixels for each unit of the picture

class Pane {
  constructor(section, graph, onChoose) {
    Object.assign(this, { section, graph });
    this.viewport = section.querySelector(".viewport");
    this.svg = section.querySelector("svg");
    const { x, y, width, height } = this.svg.viewBox.baseVal;
    this.whole = { x, y, width, height };
    section.parentElement.style.setProperty(`--${section.id}-height`, `${height}px`);
    this.groups = { nodes: this.index("nodes"), edges: this.index("edges") };
    if (section.id === "residues" && !this.svg.matches(".overview")) this.groups.nodes.forEach(numberNode);
    this.edgeNumbers = new Map(graph.edges.map(([source, target, dk], number) => [[source, target, dk].join(), number]));
    this.menu = section.querySelector("select");
    graph.nodes.forEach((_, number) => this.menu.add(new Option(number, number)));
    this.menu.onchange = () => onChoose(this.menu.value === "" ? null : Number(this.menu.value));
    for (const button of section.querySelectorAll("[data-zoom]")) button.onclick = () => this.zoom(Number(button.dataset.zoom));
    this.listen(onChoose);
    this.fit();
    new ResizeObserver(() => this.viewport.matches(".moved") || this.fit()).observe(this.viewport);
  }

  index(kind) {
    const found = this.graph[kind].map(() => []);
    for (const group of this.svg.querySelectorAll(`[data-${kind}]`)) {
      for (const number of group.dataset[kind].split(" ")) found[number].push(group);
    }
    return found;
  }

  edge(source, target, dk = 0) {
    return this.edgeNumbers.get([source, target, dk].join());
  }

  // Gives a style to these nodes and edges, and takes it from all others.
  light(style, nodes = [], edges = []) {
    for (const group of this.svg.querySelectorAll(`.${style}`)) group.classList.remove(style);
    for (const [kind, numbers] of Object.entries({ nodes, edges })) {
      for (const number of numbers) this.groups[kind][number]?.forEach((group) => group.classList.add(style));
    }
  }

  show(x, y, width, height) {
    this.svg.setAttribute("viewBox", [x, y, width, height].join(" "));
    this.viewport.classList.add("moved");
  }

  fit() {
    const { x, y, width, height } = this.whole, { clientWidth, clientHeight } = this.viewport;
    const scale = Math.min(clientWidth / (width + 16), clientHeight / (height + 16), LARGEST_FIT) || 1;
    const [wide, high] = [clientWidth / scale, clientHeight / scale];
    this.show(x + (width - wide) / 2, y + (height - high) / 2, wide, high);
    this.viewport.classList.remove("moved");
  }

  // By pixels of the screen.
  pan(right, down) {
    const { x, y, width, height } = this.svg.viewBox.baseVal, scale = this.svg.getScreenCTM().a;
    this.show(x - right / scale, y - down / scale, width, height);
  }

  // Widens the view by a factor about a point of the screen. The factor 0 fits the whole picture.
  zoom(factor, about = centreOf(this.viewport)) {
    if (!factor) return this.fit();
    const { x, y, width, height } = this.svg.viewBox.baseVal;
    const widest = 4 * Math.max(this.whole.width, this.whole.height, this.viewport.clientWidth);
    factor = Math.min(Math.max(factor, 40 / width), widest / width);
    const fixed = new DOMPoint(about.x, about.y).matrixTransform(this.svg.getScreenCTM().inverse());
    this.show(fixed.x + (x - fixed.x) * factor, fixed.y + (y - fixed.y) * factor, width * factor, height * factor);
  }

  // Brings a node to the middle if it is out of sight.
  reveal(number) {
    const group = this.groups.nodes[number]?.[0];
    if (!group) return;
    const at = centreOf(group), middle = centreOf(this.viewport), box = this.viewport.getBoundingClientRect();
    if (at.x < box.left || at.x > box.right || at.y < box.top || at.y > box.bottom) this.pan(middle.x - at.x, middle.y - at.y);
  }

  listen(onChoose) {
    const { viewport } = this, pointers = new Map();
    let travelled = 0, pressed = null;
    viewport.onpointerdown = (event) => {
      if (event.button) return;
      if (!pointers.size) [travelled, pressed] = [0, event.target.closest("[data-nodes]")];
      pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
      viewport.setPointerCapture(event.pointerId);
    };
    viewport.onpointermove = (event) => {
      const before = pointers.get(event.pointerId), now = { x: event.clientX, y: event.clientY };
      if (!before) return;
      pointers.set(event.pointerId, now);
      travelled += apart(before, now);
      const other = [...pointers.values()].find((point) => point !== now);
      if (other) this.zoom(apart(before, other) / apart(now, other) || 1, other);
      else if (travelled > DRAG) this.pan(now.x - before.x, now.y - before.y);
    };
    viewport.onpointerup = (event) => {
      if (!pointers.delete(event.pointerId) || pointers.size || travelled > DRAG) return;
      onChoose(pressed && parseInt(pressed.dataset.nodes));
    };
    viewport.onpointercancel = (event) => pointers.delete(event.pointerId);
    // The wheel alone scrolls the page.
    viewport.onwheel = (event) => {
      if (!(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.zoom(Math.exp(Math.max(-0.3, Math.min(0.3, event.deltaY / 100))), { x: event.clientX, y: event.clientY });
    };
    viewport.onkeydown = (event) => {
      const factor = { "+": 0.7, "=": 0.7, "-": 1.4, 0: 0 }[event.key];
      const way = event.shiftKey && { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
      if (event.ctrlKey || event.metaKey || (!way && factor === undefined)) return;
      if (way) this.pan(60 * way[0], 60 * way[1]);
      else this.zoom(factor);
      event.preventDefault();
    };
  }
}

// A figure for paper shows a class by its residue alone.
function numberNode([group], number) {
  const { x, y } = group.getBBox(), label = document.createElementNS(group.namespaceURI, "text");
  for (const [name, value] of Object.entries({ x, y, class: "number" })) label.setAttribute(name, value);
  label.textContent = number;
  group.append(label);
}

function centreOf(element) {
  const { x, y, width, height } = element.getBoundingClientRect();
  return { x: x + width / 2, y: y + height / 2 };
}

function apart(one, other) {
  return Math.hypot(one.x - other.x, one.y - other.y);
}
