"use strict";

/**
 * @typedef {{name: string, inputs: string[], ran: number, cached: number, failed: number,
 *   seconds: number}} Stage
 * @type {?{watch: boolean, stages: Stage[]}} The engine puts the pass here.
 */
const pass = /*sumflow:pass*/null;

const ROW = 30, LANE = 12, NAME = 190, COUNTS = 170, BAR = 260;

/** @type {(parent: Element, tag: string, attributes: Object, text?: string) => Element} */
function add(parent, tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return parent.appendChild(element);
}

/**
 * Draws a row for each stage: arcs from its inputs, its name, its tasks and its time.
 * @type {(stages: Stage[], parent: Element) => void}
 */
function draw(stages, parent) {
  const rows = new Map(stages.map((stage, row) => [stage.name, row]));
  const edges = stages.flatMap((stage, row) =>
    stage.inputs.filter((input) => rows.has(input)).map((input) => [rows.get(input), row]));
  /** @type {(edge: number[]) => number} */
  const bulge = ([from, to]) => 10 + LANE * Math.min(Math.abs(to - from), 16);
  const left = Math.max(0, ...edges.map(bulge));
  const slowest = Math.max(1e-3, ...stages.map((stage) => stage.seconds));
  const width = left + NAME + COUNTS + BAR + 80;
  const svg = add(parent, "svg", { width, height: ROW * stages.length });
  for (const edge of edges) {
    const [x, start, end] = [left - bulge(edge), ROW * edge[0] + 19, ROW * edge[1] + 11];
    const curve = `M${left} ${start} C${x} ${start} ${x} ${end} ${left} ${end}`;
    add(svg, "path", { d: `${curve} m-6 -3 l6 3 l-6 3` });
  }
  stages.forEach((stage, row) => {
    const y = ROW * row + 3;
    const state = stage.failed ? "failed" : stage.ran ? "ran" : "cached";
    add(svg, "rect", { class: state, x: left, y, width: NAME, height: 24, rx: 5 });
    add(svg, "text", { class: "name", x: left + 8, y: y + 17 }, stage.name);
    const counts = ["ran", "cached", "failed"].filter((kind) => stage[kind]);
    const tasks = counts.map((kind) => `${stage[kind]} ${kind}`).join(", ") || "no task";
    add(svg, "text", { x: left + NAME + 12, y: y + 17 }, tasks);
    if (!stage.ran) return;
    const [x, length] = [left + NAME + COUNTS, 1 + (BAR * stage.seconds) / slowest];
    add(svg, "rect", { class: "ran", x, y: y + 6, width: length, height: 12 });
    add(svg, "text", { x: x + length + 6, y: y + 17 }, `${stage.seconds.toFixed(3)} s`);
  });
}

if (pass) {
  const section = document.getElementById("pass");
  section.hidden = false;
  draw(pass.stages, section.lastElementChild);
  // A page on disk may not read files, so it can only reload. A heavy one does so less often.
  const reload = () => setTimeout(() => location.reload(), 2000 + 5 * performance.now());
  if (pass.watch) addEventListener("load", reload);
}
