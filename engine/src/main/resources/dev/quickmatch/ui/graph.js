// A job's stages as boxes of the program's lines, with an arrow for each shuffle.

const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

const BOX = {width: 300, head: 44, step: 26, foot: 8, across: 36, down: 18, margin: 18, chars: 36};

/** Keeps the call's name and the line's number. */
function cutMiddle(text, most) {
  const head = Math.min(text.indexOf(' at ') + 4, most - 9);
  return text.length <= most ? text : `${text.slice(0, head)}…${text.slice(head + 1 - most)}`;
}

/** One call may make several RDDs, which the reader knows as one line. */
function linesOf(stage) {
  const lines = [];
  for (const step of stage.steps) {
    if (lines.at(-1)?.text !== step.callSite) lines.push({text: step.callSite});
    lines.at(-1).level ??= step.storageLevel;
  }
  if (stage.omittedSteps) lines.splice(-1, 0, {text: `and ${count(stage.omittedSteps)} more`});
  if (lines.at(-1)?.text !== stage.name) lines.push({text: stage.name});
  return lines;
}

/** A stage stands one column left of the leftmost that reads it. A parent that is not among the stages has only an id. */
function layOut(stages) {
  const boxes = new Map(stages.map(stage => [stage.stageId, {id: stage.stageId, stage, lines: linesOf(stage), depth: 0}]));
  for (const stage of [...stages].sort((a, b) => b.stageId - a.stageId)) {
    for (const id of stage.parentIds) {
      if (!boxes.has(id)) boxes.set(id, {id, lines: [], depth: 0});
      boxes.get(id).depth = Math.max(boxes.get(id).depth, boxes.get(stage.stageId).depth + 1);
    }
  }
  const deepest = [...boxes.values()].reduce((most, box) => Math.max(most, box.depth), 0);
  const bottoms = new Array(deepest + 1).fill(BOX.margin - BOX.down);
  for (const box of [...boxes.values()].sort((a, b) => a.id - b.id)) {
    box.height = BOX.head + box.lines.length * BOX.step + (box.stage ? BOX.foot : -8);
    box.x = BOX.margin + (deepest - box.depth) * (BOX.width + BOX.across);
    box.y = bottoms[box.depth] + BOX.down;
    bottoms[box.depth] = box.y + box.height;
  }
  const width = 2 * BOX.margin + (deepest + 1) * (BOX.width + BOX.across) - BOX.across;
  return {boxes, width, height: Math.max(...bottoms) + BOX.margin};
}

function drawBox({id, stage, lines, x, y, height}, noteOfParent) {
  const inner = BOX.width - 20;
  const note = stage ? `${count(stage.numCompletedIndices)} / ${plural(stage.numTasks, 'task')}` : noteOfParent(id);
  return svg('a', {href: `#/stages/${id}`}, svg('g', {transform: `translate(${x} ${y})`, class: TONES[stage?.status] ?? false},
    svg('rect', {class: stage ? 'box' : 'earlier', width: BOX.width, height, rx: 8}),
    svg('text', {class: 'heading', x: 10, y: 22}, `Stage ${id}`),
    svg('text', {class: 'note', x: BOX.width - 10, y: 22, 'text-anchor': 'end'}, stage?.status === 'SKIPPED' ? 'skipped' : note),
    stage && [
      svg('rect', {class: 'rail', x: 10, y: 31, width: inner, height: 4, rx: 2}),
      svg('rect', {class: 'done', x: 10, y: 31, width: inner * stage.numCompletedIndices / Math.max(1, stage.numTasks), height: 4, rx: 2})],
    lines.map((line, i) => svg('g', {transform: `translate(10 ${BOX.head + i * BOX.step})`},
      svg('title', {}, line.level ? `${line.text}, persisted: ${line.level}` : line.text),
      svg('rect', {class: line.level ? 'cached' : 'step', width: inner, height: BOX.step - 4, rx: 4}),
      svg('text', {x: 8, y: 15}, cutMiddle(line.text, BOX.chars))))));
}

function drawEdge(from, to) {
  const [x1, y1, x2, y2] = [from.x + BOX.width, from.y + 18, to.x - 6, to.y + 18];
  const bend = BOX.across / 2;
  return [
    svg('path', {class: 'edge', d: `M${x1} ${y1}C${x1 + bend} ${y1} ${x2 - bend} ${y2} ${x2} ${y2}`}),
    svg('path', {class: 'tip', d: `M${x2} ${y2 - 4}l6 4l-6 4z`})];
}

function graph(stages, allStages) {
  const noteOfParent = id => {
    const job = allStages.find(stage => stage.stageId === id)?.jobId;
    return job === stages[0].jobId ? 'a parent' : job === undefined ? 'from an earlier job' : `from job ${job}`;
  };
  const {boxes, width, height} = layOut(stages);
  return h('div', {class: 'card graph'}, svg('svg', {width, height, role: 'img', 'aria-label': 'The stages and their shuffles'},
    stages.map(stage => stage.parentIds.map(id => drawEdge(boxes.get(id), boxes.get(stage.stageId)))),
    [...boxes.values()].map(box => drawBox(box, noteOfParent))));
}
