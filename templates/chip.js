// Colours the map of the chip by the figure chosen for qubits, and the one chosen for pairs.
for (const select of document.querySelectorAll("select[data-colours]")) {
  const VIRIDIS = ["#440154", "#3b528b", "#21918c", "#5ec962", "#fde725"];
  const figures = JSON.parse(select.dataset.figures);
  const items = document.querySelectorAll(`.chip .${select.dataset.colours}`);
  const legend = select.closest(".chooser").querySelector(".ramp");

  const colourAt = (shade) => {
    const position = shade * (VIRIDIS.length - 1);
    const below = Math.min(Math.floor(position), VIRIDIS.length - 2);
    const share = 100 * (position - below);
    return `color-mix(in srgb, ${VIRIDIS[below + 1]} ${share}%, ${VIRIDIS[below]})`;
  };

  const paint = () => {
    // The first choice is the verdict, which the style sheet colours.
    const figure = figures[select.selectedIndex - 1];
    items.forEach((item, index) => {
      const [text, shade] = figure?.values[index] ?? ["", null];
      const ink = shade > 0.6 ? "#10151c" : "#fff";
      item.style.cssText = shade === null ? "" : `--tint:${colourAt(shade)};--tone:${ink}`;
      item.classList.toggle("valued", Boolean(figure));
      item.classList.toggle("blank", Boolean(figure) && shade === null);
      item.querySelector(".value").textContent = figure ? text : item.dataset.sign;
    });
    legend.style.visibility = figure ? "visible" : "hidden";
    legend.firstElementChild.textContent = figure?.low ?? "";
    legend.lastElementChild.textContent = figure?.high ?? "";
  };

  legend.querySelector("i").style.background = `linear-gradient(90deg, ${VIRIDIS})`;
  select.addEventListener("change", paint);
  paint();
}
