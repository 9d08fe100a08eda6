
/**
 * @typedef {{kind: "sequence" | "function" | "plane", axis: string, points: (?number)[][],
 *   cuts?: number[]}} Plot
 */

/** @type {(value: number) => string} */
function label(value) {
  const size = Math.abs(value), short = Number(value.toPrecision(4));
  const text = size && (size < 1e-3 || size >= 1e5) ? short.toExponential() : String(short);
  return text.replace("e+", "e").replaceAll("-", "−");
}

/**
 * Round numbers from `low` to `high`.
 * @type {(low: number, high: number, least?: number) => number[]}
 */
function ticks(low, high, least = 0) {
  const rough = Math.max((high - low) / 5, least), power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const first = Math.ceil(low / step), count = Math.floor(high / step) - first + 1;
  return Array.from({ length: count }, (_, k) => (first + k) * step);
}

/**
 * The interval of some numbers, with a margin.
 * @type {(values: number[]) => number[]}
 */
function span(values) {
  const low = Math.min(...values), high = Math.max(...values), size = Math.max(-low, high);
  const margin = high - low > 1e-3 * size ? 0.06 * (high - low) : 0.5 * size || 1;
  return [low - margin, high + margin];
}

/**
 * Draws the axes, and gives the maps to the picture's coordinates.
 * @type {(figure: Element, size: number[], across: number[], up: number[], options: Object) => Object}
 */
function frame(figure, [width, height], across, up, { axis, whole, logarithmic }) {
  const svg = add(figure, "svg", { viewBox: `0 0 ${width} ${height}`, role: "img" });
  add(svg, "title", {}, figure.querySelector("figcaption").textContent);
  const box = { x: 46, y: 4, width: width - 54, height: height - 34 };
  const x = (value) => box.x + (box.width * (value - across[0])) / (across[1] - across[0]);
  const y = (value) => box.y + (box.height * (up[1] - value)) / (up[1] - up[0]);
  const [right, bottom] = [box.x + box.width, box.y + box.height];
  add(svg, "rect", { class: "frame", ...box });
  for (const at of ticks(...across, whole ? 1 : 0)) {
    add(svg, "path", { class: "grid", d: `M${x(at)} ${box.y}V${bottom}` });
    add(svg, "text", { x: x(at), y: bottom + 13, "text-anchor": "middle" }, label(at));
  }
  for (const at of ticks(...up, logarithmic ? 1 : 0)) {
    add(svg, "path", { class: at || logarithmic ? "grid" : "zero", d: `M${box.x} ${y(at)}H${right}` });
    const text = label(logarithmic ? 10 ** at : at);
    add(svg, "text", { x: box.x - 4, y: y(at) + 4, "text-anchor": "end" }, text);
  }
  add(svg, "text", { x: box.x + box.width / 2, y: height - 3, "text-anchor": "middle" }, axis);
  // An inner picture cuts off what leaves the frame.
  const inside = add(svg, "svg", { ...box, viewBox: Object.values(box).join(" ") });
  return { inside, x, y };
}

/** @type {(figure: Element, plot: Plot) => void} */
function drawPlane(figure, { axis, points }) {
  // Both axes have one scale.
  const [low, high] = span([0, ...points.map(([re]) => re)]), shape = 206 / 326;
  const reach = Math.max((high - low) / 2, ...points.map(([, im]) => (1.15 * Math.abs(im)) / shape));
  const across = [(low + high) / 2 - reach, (low + high) / 2 + reach];
  const up = [-shape * reach, shape * reach];
  const { inside, x, y } = frame(figure, [380, 240], across, up, { axis: `Re ${axis}` });
  for (const [re, im] of points) {
    const name = label(re) + (im ? ` ${im < 0 ? "−" : "+"} ${label(Math.abs(im))} i` : "");
    add(add(inside, "circle", { class: "re", cx: x(re), cy: y(im), r: 4 }), "title", {}, name);
  }
}

/** @type {(figure: Element, plot: Plot) => void} */
function drawValues(figure, { kind, axis, points, cuts }) {
  const parts = [["re", 1], ["im", 2]].filter(([, k]) => k === 1 || points.some((point) => point[k]));
  const all = parts.flatMap(([, k]) => points.map((point) => point[k])).filter((it) => it !== null);
  if (!all.length) return figure.remove();
  const sizes = all.map(Math.abs).filter(Boolean).sort((a, b) => a - b);
  const whole = kind === "sequence", logarithmic = whole && sizes.at(-1) > 1e4 * sizes[0];
  // Beside a pole, a few values would flatten all the others.
  const most = whole ? Infinity : 3 * (sizes[Math.floor(0.9 * sizes.length)] ?? 0);
  const up = span(logarithmic ? sizes.map(Math.log10) : all.filter((it) => Math.abs(it) <= most));
  const across = span(points.map(([at]) => at));
  const { inside, x, y } = frame(figure, [280, 180], across, up, { axis, whole, logarithmic });
  if (logarithmic) figure.querySelector("figcaption").append(": absolute values, hollow if negative");
  for (const at of whole ? [] : cuts) add(inside, "path", { class: "cut", d: `M${x(at)} 0V180` });
  for (const [part, k] of parts) {
    let [line, before] = ["", null];
    for (const { 0: at, [k]: value } of points) {
      const isJoined = before !== null && !cuts.some((cut) => before < cut && cut < at);
      before = value === null ? null : at;
      if (value === null || (logarithmic && !value)) continue;
      const [cx, cy] = [x(at), y(logarithmic ? Math.log10(Math.abs(value)) : value)];
      line += `${isJoined ? "L" : "M"}${cx} ${Math.max(-1e4, Math.min(cy, 1e4))}`;
      if (!whole) continue;
      const mark = { class: logarithmic && value < 0 ? `${part} hollow` : part, cx, cy, r: 2.5 };
      add(add(inside, "circle", mark), "title", {}, `${axis} = ${label(at)}: ${label(value)}`);
    }
    if (!whole) add(inside, "path", { class: part, d: line });
  }
}

for (const figure of document.querySelectorAll("[data-plot]")) {
  const plot = JSON.parse(figure.dataset.plot);
  (plot.kind === "plane" ? drawPlane : drawValues)(figure, plot);
}
