const dots = [...document.querySelectorAll('g[id*="-design-"]')];
for (const dot of dots) dot.dataset.design = dot.id.split("-").pop();
let shown = Number(document.querySelector(".explorer").dataset.first);
function show(number) {
  const section = document.getElementById("sections-" + number);
  if (!section) return;
  document.getElementById("sections-" + shown).hidden = true;
  section.hidden = false;
  shown = Number(number);
  for (const cell of section.querySelectorAll("[data-sketch]:empty"))
    cell.append(document.getElementById("sketch-" + cell.dataset.sketch).content.cloneNode(true));
  for (const item of document.querySelectorAll("[data-design]"))
    item.classList.toggle("chosen", item.dataset.design == number);
}
function showNearest(event) {
  const distance = dot => {
    const box = dot.getBoundingClientRect();
    return Math.hypot(box.x + box.width / 2 - event.clientX, box.y + box.height / 2 - event.clientY);
  };
  const near = dots.filter(dot => event.currentTarget.contains(dot)).map(dot => [distance(dot), dot.dataset.design]);
  const [pixels, number] = near.sort((one, other) => one[0] - other[0])[0];
  if (pixels < 30) show(number);
}
for (const plot of document.querySelectorAll("figure svg"))
  for (const kind of ["mousemove", "click"]) plot.addEventListener(kind, showNearest);
for (const item of document.querySelectorAll("[data-design]"))
  for (const kind of ["mouseover", "focusin"]) item.addEventListener(kind, () => show(item.dataset.design));
addEventListener("keydown", event => show(shown + ({ArrowRight: 1, ArrowLeft: -1}[event.key] || 0)));
show(shown);
