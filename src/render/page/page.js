const map = document.getElementById("map");
const whole = map.getAttribute("viewBox").split(" ").map(Number);
// Browsers draw in single precision, which sets the deepest useful zoom.
const narrowest = whole[2] / 20000;
let view = whole;

function show(box) {
  view = box;
  map.setAttribute("viewBox", box.join(" "));
  showScale();
}

function zoom(wanted, x = view[0] + view[2] / 2, y = view[1] + view[3] / 2) {
  const factor = Math.min(Math.max(view[2] * wanted, narrowest), whole[2] * 4) / view[2];
  show([x + (view[0] - x) * factor, y + (view[1] - y) * factor, view[2] * factor, view[3] * factor]);
}

function place(event) {
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(map.getScreenCTM().inverse());
}

map.addEventListener("wheel", (event) => {
  event.preventDefault();
  const { x, y } = place(event);
  zoom(event.deltaY < 0 ? 0.8 : 1.25, x, y);
}, { passive: false });

let held = null;
map.addEventListener("pointerdown", (event) => { held = place(event); });
window.addEventListener("pointerup", () => { held = null; });
window.addEventListener("pointermove", (event) => {
  if (!held) return;
  const { x, y } = place(event);
  show([view[0] + held.x - x, view[1] + held.y - y, view[2], view[3]]);
});

document.getElementById("in").addEventListener("click", () => zoom(0.5));
document.getElementById("out").addEventListener("click", () => zoom(2));
document.getElementById("all").addEventListener("click", () => show(whole));
document.getElementById("gaps").addEventListener("click", (event) => {
  const gap = event.target.closest("button");
  if (!gap) return;
  document.querySelector("[aria-current]")?.removeAttribute("aria-current");
  gap.setAttribute("aria-current", "true");
  const size = Math.max(2.5 * gap.dataset.size, narrowest);
  show([gap.dataset.x - size / 2, gap.dataset.y - size / 2, size, size]);
  document.getElementById("witness").setAttribute("d", `M${gap.dataset.witness}h0`);
});

function showScale() {
  const perPixel = scales.pixel / map.getScreenCTM().a;
  const [symbol, unit] = scales.units[Number(140 * perPixel >= scales.units[1][1])];
  const most = (140 * perPixel) / unit;
  const decade = 10 ** Math.floor(Math.log10(most));
  const length = decade * [5, 2, 1].find((digit) => digit === 1 || digit * decade <= most);
  const bar = document.getElementById("bar");
  bar.style.width = `${(length * unit) / perPixel}px`;
  bar.textContent = `${Number(length.toPrecision(1))} ${symbol}`;
}

// The input's coordinates, interpolated between the nodes of a grid over the map.
function showPlace(event) {
  const { x, y } = place(event);
  const [across, down] = [x / whole[2], y / whole[3]].map((share) => share * scales.cells);
  const [i, j] = [across, down].map((at) => Math.min(Math.max(Math.floor(at), 0), scales.cells - 1));
  const node = (right, below) => scales.nodes[(j + below) * (scales.cells + 1) + i + right];
  const parts = [0, 1].map((axis) => {
    const first = node(0, 0)[axis];
    const turn = (value) => (scales.degrees ? value - 360 * Math.round(value / 360) : value);
    const row = (below) =>
      turn(node(0, below)[axis] - first) * (i + 1 - across) + turn(node(1, below)[axis] - first) * (across - i);
    const step = Math.hypot(...[0, 1].map((part) => turn(node(1, 0)[part] - node(0, 0)[part])));
    const decimals = Math.min(Math.max(Math.ceil(-Math.log10(step / 100)), 0), 20);
    return turn(first + row(0) * (j + 1 - down) + row(1) * (down - j)).toFixed(decimals);
  });
  document.getElementById("place").textContent = parts.join(scales.degrees ? "°, " : ", ") + (scales.degrees ? "°" : "");
}

map.addEventListener("pointermove", showPlace);
window.addEventListener("resize", showScale);
showScale();

// Among walls, a site shows its own view. Both lists are in the order of the shapes.
const views = map.querySelector(".views")?.children ?? [];
[...(views.length ? map.querySelector(".sites")?.children ?? [] : [])].forEach((site, number) => {
  const seen = document.getElementById("seen");
  site.addEventListener("pointerenter", () => seen.setAttribute("d", views[number].getAttribute("d")));
  site.addEventListener("pointerleave", () => seen.removeAttribute("d"));
});
