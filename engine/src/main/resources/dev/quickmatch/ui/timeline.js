// A stage's tasks over time, by executor. It is a canvas, since there may be a hundred thousand.

const TIMELINE = {labels: 110, axis: 22, gap: 8, tallestLane: 18, roomForLanes: 420};

/** Gives each task the first lane of its executor that is free, so that the lanes are the executor's slots. */
function lanesOf(tasks) {
  const executors = new Map();
  for (const task of [...tasks].sort((a, b) => a.taskId - b.taskId)) {
    if (!executors.has(task.executorId)) executors.set(task.executorId, []);
    const lanes = executors.get(task.executorId);
    const free = lanes.find(lane => lane.at(-1).launchTime + lane.at(-1).duration <= task.launchTime);
    if (free) free.push(task); else lanes.push([task]);
  }
  return [...executors].sort(([a], [b]) => a.localeCompare(b, 'en', {numeric: true}));
}

function tickMillis(span) {
  const steps = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 2e3, 5e3, 10e3, 30e3, 60e3, 120e3, 300e3, 600e3, 1800e3];
  return steps.find(step => span / step <= 10) ?? 3600e3 * Math.ceil(span / 36e6);
}

/** Returns the function that finds the task at a point. */
function paint(canvas, tasks) {
  const executors = lanesOf(tasks);
  const laneCount = executors.reduce((sum, [, lanes]) => sum + lanes.length, 0);
  const laneHeight = Math.min(TIMELINE.tallestLane, Math.max(Math.min(3, 4000 / laneCount), TIMELINE.roomForLanes / laneCount));
  const gap = executors.length > 100 ? 0 : TIMELINE.gap;
  const [width, height] = [canvas.clientWidth, TIMELINE.axis + laneCount * laneHeight + executors.length * gap];
  const start = tasks.reduce((least, task) => Math.min(least, task.launchTime), Infinity);
  const span = tasks.reduce((most, task) => Math.max(most, task.launchTime + task.duration - start), 1);
  const scale = (width - TIMELINE.labels - 8) / span;
  const xOf = millis => TIMELINE.labels + (millis - start) * scale;

  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const pen = canvas.getContext('2d');
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = '12px system-ui, sans-serif';
  const style = getComputedStyle(canvas);
  const colours = Object.fromEntries(Object.entries(
    {SUCCESS: 'good', RUNNING: 'busy', FAILED: 'bad', KILLED: 'warn', line: 'line', text: 'faint'})
    .map(([use, name]) => [use, style.getPropertyValue(`--${name}`)]));

  for (let millis = 0; millis <= span; millis += tickMillis(span)) {
    const x = Math.round(xOf(start + millis));
    pen.fillStyle = colours.line;
    pen.fillRect(x, 2, 1, height);
    pen.fillStyle = colours.text;
    if (x < width - 55) pen.fillText(millis ? duration(millis) : '0', x + 5, 12);
  }
  const placed = [];
  let y = TIMELINE.axis;
  let labelledDownTo = 0;
  for (const [id, lanes] of executors) {
    if (y >= labelledDownTo) {
      pen.fillStyle = colours.text;
      pen.fillText(`Executor ${id}`, 0, y + 12, TIMELINE.labels - 8);
      labelledDownTo = y + 14;
    }
    for (const lane of lanes) {
      // Successes go first, so that a failure among thousands stays visible.
      for (const task of [...lane.filter(each => each.status === 'SUCCESS'), ...lane.filter(each => each.status !== 'SUCCESS')]) {
        pen.fillStyle = colours[task.status];
        pen.fillRect(xOf(task.launchTime), y, Math.max(1.5, task.duration * scale - 1), laneHeight * 0.85);
      }
      placed.push({y, lane});
      y += laneHeight;
    }
    y += gap;
  }
  return (atX, atY) => placed.find(row => atY >= row.y && atY < row.y + laneHeight)?.lane
    .find(task => atX >= xOf(task.launchTime) && atX <= xOf(task.launchTime + task.duration) + 1.5);
}

/** Where the mouse rests on the timeline, if it does. */
let pointer;

function describe(task) {
  return !task ? 'Point at a task to see it.' : [`Partition ${task.index}`, duration(task.duration), LOCALITIES[task.taskLocality],
    task.inputBytes && `input ${bytes(task.inputBytes)}`, task.shuffleReadBytes && `shuffle read ${bytes(task.shuffleReadBytes)}`,
    task.diskBytesSpilled && `spill ${bytes(task.diskBytesSpilled)}`].filter(Boolean).join(' · ');
}

function timeline(tasks) {
  // It has a width only once the page holds it.
  const onshown = canvas => {
    const taskAt = paint(canvas, tasks);
    const pointAt = place => {
      pointer = place;
      canvas.parentNode.querySelector('.faint').textContent = describe(place && taskAt(place.x, place.y));
    };
    canvas.onmousemove = event => pointAt({x: event.offsetX, y: event.offsetY});
    canvas.onmouseleave = () => pointAt(undefined);
    pointAt(pointer);
  };
  const canvas = h('canvas', {role: 'img', 'aria-label': `${plural(tasks.length, 'task')} over time; the table below lists them`, onshown});
  const present = ['SUCCESS', 'RUNNING', 'FAILED', 'KILLED'].filter(name => tasks.some(task => task.status === name));
  return h('div', {class: 'card timeline'}, canvas, h('div', {class: 'legend'}, present.map(badge), faint('')));
}
