{
  const view = document.currentScript.parentElement.querySelector("svg");
  const members = [...view.querySelectorAll("line")].map(line => [line, line.dataset.ends.split(" ").map(Number)]);
  const sides = [3, 4, 5].map(axis => Math.max(...members.map(([, ends]) => ends[axis])));
  const scale = 500 / Math.hypot(...sides);
  let turn = 0.5, tilt = 0.35;
  const project = point => {
    const [x, y, z] = point.map((value, axis) => scale * (value - sides[axis] / 2));
    const away = y * Math.cos(turn) - x * Math.sin(turn), right = x * Math.cos(turn) + y * Math.sin(turn);
    return [right, -z * Math.cos(tilt) - away * Math.sin(tilt), away * Math.cos(tilt) - z * Math.sin(tilt)];
  };
  const draw = (across, down) => {
    turn -= across;
    tilt = Math.min(Math.max(tilt + down, 0), Math.PI / 2);
    const placed = members.map(([line, ends]) => [line, project(ends.slice(0, 3)), project(ends.slice(3))]);
    placed.sort((one, other) => other[1][2] + other[2][2] - one[1][2] - one[2][2]);
    for (const [line, [x1, y1], [x2, y2]] of placed) {
      for (const [name, value] of Object.entries({x1, y1, x2, y2})) line.setAttribute(name, value.toFixed(1));
      view.append(line);
    }
  };
  view.addEventListener("pointermove", event => event.buttons && draw(event.movementX / 150, event.movementY / 150));
  view.addEventListener("keydown", event => draw({ArrowLeft: -0.1, ArrowRight: 0.1}[event.key] || 0, 0));
  draw(0, 0);
}
