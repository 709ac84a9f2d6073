// A student's week as a timetable.
const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const REM_PER_HOUR = 3.3;

const twoDigits = (value) => `${value}`.padStart(2, "0");
const clock = (minute) => `${twoDigits(Math.floor(minute / 60) % 24)}:${twoDigits(minute % 60)}`;

// Blocks that share an hour, though in different weeks, stand side by side.
function assignLanes(blocks) {
  let [cluster, ends] = [[], []];
  for (const block of blocks.sort((a, b) => a.start - b.start)) {
    if (ends.every((end) => end <= block.start)) [cluster, ends] = [[], []];
    const free = ends.findIndex((end) => end <= block.start);
    block.lane = free < 0 ? ends.length : free;
    ends[block.lane] = block.end;
    cluster.push(block);
    for (const other of cluster) other.lanes = ends.length;
  }
  return blocks;
}

// The hours in which something meets. A longer run of empty ones is cut to one.
function hoursShown(blocks) {
  const busy = (hour) => blocks.some(({ start, end }) => start < 60 * (hour + 1) && end > 60 * hour);
  const first = Math.floor(Math.min(...blocks.map(({ start }) => start)) / 60);
  const last = Math.ceil(Math.max(...blocks.map(({ end }) => end)) / 60);
  const hours = Array.from({ length: last - first }, (_, n) => first + n);
  return hours.filter((hour) => busy(hour) || busy(hour - 1));
}

function weekOf(steps) {
  const courses = [...new Set(steps.map(({ taught }) => `${taught}`))];
  const blocks = steps.flatMap((step) =>
    data.weeks[step.week].map(([day, start, end, note]) => ({ day, start, end, note: texts[note], step })));
  if (blocks.length === 0) return "";
  const hours = hoursShown(blocks);
  const rem = (minutes) => `${(minutes / 60) * REM_PER_HOUR}rem`;

  function draw({ start, end, note, step, lane, lanes }) {
    const about = [`${clock(start)}-${clock(end)}`, note].filter(Boolean).join(", ");
    const block = element("div", end - start < 70 ? "block brief" : "block", element("bdi", "", step.label), element("small", "", about));
    block.title = `${step.label}: ${step.when}`;
    block.style.setProperty("--hue", 170 + 67 * courses.indexOf(`${step.taught}`));
    const top = rem(60 * hours.indexOf(Math.floor(start / 60)) + (start % 60));
    return styled(block, { top, height: rem(end - start), left: `${(100 * lane) / lanes}%`, width: `${100 / lanes}%` });
  }

  const days = WEEKDAYS.slice(0, Math.max(4, ...blocks.map(({ day }) => day)) + 1);
  const labels = hours.map((hour) => styled(element("div", "", clock(60 * hour)), { height: rem(60) }));
  const columns = days.map((_, day) =>
    styled(element("div", "day", ...assignLanes(blocks.filter((block) => block.day === day)).map(draw)), {
      backgroundSize: `100% ${rem(60)}`,
    }));
  const heads = ["", ...days].map((name) => element("div", "head", name));
  const grid = element("div", "week", ...heads, element("div", "hours", ...labels), ...columns);
  grid.style.setProperty("--days", days.length);
  return grid;
}
