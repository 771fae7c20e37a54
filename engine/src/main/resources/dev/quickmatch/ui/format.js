'use strict';
// Numbers and times as people read them.

const count = n => n.toLocaleString('en-US');
const plural = (n, noun) => `${count(n)} ${noun}${n === 1 ? '' : 's'}`;
const orBlank = format => n => n ? format(n) : '';
const sentenceCase = name => name[0] + name.slice(1).toLowerCase().replaceAll('_', ' ');
const millisOf = time => Date.parse(time.replace('GMT', 'Z'));
const clock = millis => new Date(millis).toLocaleTimeString('en-GB');
const dateAndTime = millis => new Date(millis).toLocaleString('en-GB');

function bytes(n) {
  const units = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log2(Math.max(1, n)) / 10));
  return `${power ? (n / 1024 ** power).toFixed(1) : n} ${units[power]}`;
}

function duration(millis) {
  if (millis < 1000) return `${Math.round(millis)} ms`;
  if (millis < 100e3) return `${(millis / 1000).toFixed(1)} s`;
  if (millis < 6000e3) return `${(millis / 60e3).toFixed(1)} min`;
  return `${(millis / 3600e3).toFixed(1)} h`;
}

/** Of a job or a stage; 0 if it has not begun. */
function elapsed(work, now) {
  if (!work.submissionTime) return 0;
  return Math.max(0, (work.completionTime ? millisOf(work.completionTime) : now) - millisOf(work.submissionTime));
}
