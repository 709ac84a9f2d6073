// A student's path: a column for each term, and arrows from prerequisites.
const BOX = { width: 104, height: 46, gapX: 30, gapY: 10, head: 44, margin: 16 };

// The sections of a course in parts make one box.
function wholeCourses(steps, chain) {
  const courses = [...grouped(steps, ({ period, name }) => `${period} ${name}`).values()].map((sections) => ({
    ...sections[0],
    credits: Math.max(...sections.map(({ credits }) => credits)),
    requires: sections.flatMap(({ requires }) => requires),
    corequisites: sections.flatMap(({ corequisites }) => corequisites),
  }));
  for (const course of courses) course.link = course.taught.length ? chain.indexOf(course.name) : -1;
  return courses;
}

// From the first course that meets each condition.
function arrowsOf(courses) {
  return courses.flatMap((to) =>
    ["requires", "corequisites"].flatMap((kind) => {
      const teaches = (names) => (c) => c !== to && c.period <= to.period && c.taught.some((n) => names.includes(n));
      const bases = new Set(to[kind].map((names) => courses.find(teaches(names))).filter(Boolean));
      return [...bases].map((from) => ({ from, to, kind }));
    }));
}

// The chain runs along the top, and other courses stay near what they build on.
function placeInRows(columns, arrows) {
  for (const [column, courses] of columns.entries()) {
    const height = (course) => {
      if (course.link >= 0) return course.link - 1e3;
      const rows = arrows.filter(({ from, to }) => to === course && from.period < to.period).map(({ from }) => from.row);
      return rows.length ? rows.reduce((a, b) => a + b) / rows.length : 1e3;
    };
    for (const [row, course] of courses.sort((a, b) => height(a) - height(b)).entries()) {
      Object.assign(course, { row, x: columnX(column), y: BOX.head + row * (BOX.height + BOX.gapY) });
    }
  }
}

const columnX = (column) => BOX.margin + column * (BOX.width + BOX.gapX);

function drawArrow({ from, to, kind }) {
  const [y1, y2] = [from.y + BOX.height / 2, to.y + BOX.height / 2];
  const [x1, x2, bend] = [from.x + BOX.width, to.x - 5, BOX.gapX / 2];
  // Past the columns between, it runs in the gap above a row, where no box hides it.
  const lane = from.y - BOX.gapY / 2 + (y2 > y1 ? BOX.height + BOX.gapY : 0);
  const turn = (xa, ya, xb, yb) => `C${(xa + xb) / 2} ${ya} ${(xa + xb) / 2} ${yb} ${xb} ${yb}`;
  let line = `M${x1} ${y1}${turn(x1, y1, x2, y2)}`;
  if (from.x === to.x) line = `M${from.x} ${y1 + 8}C${x2 - bend} ${y1 + 8} ${x2 - bend} ${y2} ${x2} ${y2}`;
  if (to.x - x1 > BOX.gapX) {
    const [out, back] = [x1 + BOX.gapX, to.x - BOX.gapX];
    line = `M${x1} ${y1}${turn(x1, y1, out, lane)}H${back}${turn(back, lane, x2, y2)}`;
  }
  const decides = from.link >= 0 && to.link === from.link + 1;
  return shape("g", { class: `arrow ${kind}${decides ? " chain" : ""}` },
    shape("path", { d: line }), shape("polygon", { points: `${x2},${y2 - 3.5} ${to.x},${y2} ${x2},${y2 + 3.5}` }));
}

function pathOf(steps, chain) {
  if (steps.length === 0) return "";
  const courses = wholeCourses(steps, chain);
  const first = Math.min(steps[0].period, data.fromPeriod);
  const terms = Array.from({ length: steps.at(-1).period - first + 1 }, (_, n) => first + n);
  const columns = terms.map((period) => courses.filter((course) => course.period === period));
  const arrows = arrowsOf(courses);
  placeInRows(columns, arrows);

  const lines = arrows.map(drawArrow);
  const place = (x, y, height, content) => shape("foreignObject", { x, y, width: BOX.width, height }, content);
  const heads = columns.map((own, column) => {
    const credits = own.reduce((sum, course) => sum + course.credits, 0);
    const load = element("small", "", credits ? counted(credits, "credit") : counted(own.length, "course"));
    return place(columnX(column), 0, BOX.head, element("div", "term", element("bdi", "", periodName(terms[column])), load));
  });
  const boxes = courses.map((course) => {
    const { name, title, note, credits, link } = course;
    const about = note || title || (credits ? counted(credits, "credit") : "");
    const box = element("div", `course${link >= 0 ? " chain" : ""}${course.taught.length ? "" : " failed"}`,
      element("bdi", "", name), element("small", "", about));
    box.title = [name, title, credits && counted(credits, "credit"), note].filter(Boolean).join(", ");
    const light = (on) => arrows.forEach(({ from, to }, n) => lines[n].classList.toggle("lit", on && [from, to].includes(course)));
    box.addEventListener("pointerenter", () => light(true));
    box.addEventListener("pointerleave", () => light(false));
    return place(course.x, course.y, BOX.height, box);
  });
  const width = columnX(columns.length) - BOX.gapX + 1;
  const height = Math.max(...courses.map(({ y }) => y)) + BOX.height + BOX.gapY;
  const onTop = (line) => line.classList.contains("chain");
  const drawing = shape("svg", { class: "path", viewBox: `0 0 ${width} ${height}` },
    ...lines.filter((line) => !onTop(line)), ...lines.filter(onTop), ...heads, ...boxes);
  const frame = element("div", "scroll", styled(drawing, { maxWidth: `${width}px`, minWidth: `${0.72 * width}px` }));
  return Object.assign(frame, { tabIndex: 0, role: "group", ariaLabel: "Courses by term" }); // so that keys scroll it
}
