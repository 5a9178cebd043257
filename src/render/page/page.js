const map = document.getElementById("map");
const whole = map.getAttribute("viewBox").split(" ").map(Number);
// Browsers draw in single precision, which sets the deepest useful zoom.
const narrowest = whole[2] / 20000;
let view = whole;

function show(box) {
  view = box;
  map.setAttribute("viewBox", box.join(" "));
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
