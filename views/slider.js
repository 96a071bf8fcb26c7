// Every number was worked out exactly, and checked, before the page was written. This only shows them.
const stops = JSON.parse(document.getElementById("stops").textContent);
const slider = document.getElementById("lambda");
const all = (selector) => document.querySelectorAll(`#flows ${selector}`);

function show() {
  const stop = stops[slider.value];
  document.querySelector("output").textContent = stop.words;
  slider.setAttribute("aria-valuetext", stop.words);
  const [links, labels, rows] = [all(".link"), all(".label"), all("tbody tr")];
  stop.links.forEach((state, link) => {
    const [lower, flow, upper, crossing] = state;
    links[link].setAttribute("class", `link ${crossing} ${flow === "0" ? "idle" : ""}`);
    labels[link].children[0].textContent = flow;
    labels[link].children[1].textContent = `[${lower},${upper === "inf" ? "∞" : upper}]`;
    rows[link].className = crossing;
    [...rows[link].cells].slice(-4).forEach((cell, at) => (cell.textContent = state[at]));
  });
  all(".node").forEach((node, at) => node.classList.toggle("inside", stop.inside[at]));
  const cursor = document.querySelector(".cursor");
  Object.entries({ cx: stop.xy[0], cy: stop.xy[1], r: 7 }).forEach((a) => cursor.setAttribute(...a));
}

slider.addEventListener("input", show);
show();
