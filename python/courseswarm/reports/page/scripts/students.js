// The list of students.
const [search, filter, count, list, more] = ["search", "filter", "count", "list", "more"].map(
  (id) => document.getElementById(id),
);
const delayed = new Set(data.delayed);

const ORDINALS = new Intl.PluralRules("en", { type: "ordinal" });
const ordinal = (rank) => rank + ({ one: "st", two: "nd", few: "rd" }[ORDINALS.select(rank)] ?? "th");

function keywords(student) {
  const courses = student.taken.map((step) => data.steps[step][1]);
  const named = [student.zone, ...student.goals, ...courses].map((index) => texts[index]);
  return (student.keywords ??= simplify([student.id, student.name, ...named].join(" ")));
}

function isChosen({ id, unmet, index }, choice) {
  if (choice === "all") return true;
  if (choice === "served") return unmet.length === 0;
  if (choice === "passed") return choices.passedOver[index].length > 0;
  if (choice === "delayed") return delayed.has(id);
  return unmet.some(([, reason]) => choice === "unserved" || choice === texts[reason]);
}

function courseTable(steps, goals) {
  const body = steps.map(({ period, label, when, note, taught }) => {
    const serves = goals.filter((goal) => taught.includes(goal)).map((goal) => texts[goal]);
    const cells = [
      periodName(period), element("strong", "", label, note && `: ${note}`), when, serves.join(", "),
    ].map((content) => element("td", "", content));
    if (serves.length) cells[3].dataset.label = "For";
    return element("tr", "", ...cells.slice(periods.length > 1 ? 0 : 1));
  });
  const head = ["Period", "Course", "When", "For"].slice(periods.length > 1 ? 0 : 1).map((name) => element("th", "", name));
  return element("table", "", element("thead", "", element("tr", "", ...head)), element("tbody", "", ...body));
}

function* timetables(student) {
  const { taken, goals, index } = student;
  const steps = taken.map(stepAt);
  if (steps.length === 0) return yield element("p", "", "No courses.");
  yield* pictures(student, "h4");
  // Where nothing meets, the path has said it all.
  if (chains && steps.every(({ week }) => data.weeks[week].length === 0)) return;
  yield courseTable(steps, choices ? choices.got[index].map(([, objective]) => objective) : goals);
}

const reasonLine = (className, what, reason, detail) =>
  element("p", className, element("strong", "", what), " ", element("code", "", texts[reason]), " ", texts[detail]);

function* requests({ goals, index }) {
  for (const [position, goal] of goals.entries()) {
    if (!choices?.needs[goal]) continue;
    const got = choices.got[index].filter(([request]) => request === position);
    const names = got.map(([, objective, rank]) => `${texts[objective]} (${ordinal(rank)} choice)`);
    yield element("p", "request", element("bdi", "", texts[goal]), ": got ", element("strong", "", names.join(", ") || "none"));
    for (const [request, choice, rank, reason, detail] of choices.passedOver[index]) {
      if (request === goal) yield reasonLine("passed", `Not ${texts[choice]} (${ordinal(rank)} choice)`, reason, detail);
    }
  }
}

function entry(student) {
  const { id, name, zone, ability, goals, unmet } = student;
  const wanted = goals.reduce((sum, goal) => sum + (choices?.needs[goal] ?? 1), 0);
  const heading = element(
    "summary", "",
    element("bdi", "", name || id), " ",
    element("small", "", element("bdi", "", name && id)), " ",
    unmet.length ? element("span", "state short", `${wanted - unmet.length} of ${wanted} met`) : element("span", "state", "Served"),
  );
  const wants = goals.map((goal) => texts[goal]).join("; ");
  const about = element("p", "note", `Goals: ${wants}. Ability ${ability}. Times are in ${texts[zone]}.`);
  const reasons = unmet.map(([goal, reason, detail]) => reasonLine("unmet", `Not met: ${texts[goal]}`, reason, detail));
  return element("details", "", heading, element("div", "", about, ...timetables(student), ...reasons, ...requests(student)));
}

const showStudents = pager({ list, count, more }, 20, "student", entry);

function refreshStudents() {
  const [query, words] = [simplify(search.value).trim(), wordsOf(search)];
  const matching = students.filter(
    (student) => isChosen(student, filter.value) && words.every((word) => keywords(student).includes(word)),
  );
  // Whoever has exactly this id or name comes first, and open.
  const exact = new Set(query && matching.filter(({ id, name }) => [id, name].map(simplify).includes(query)));
  const first = showStudents([...exact, ...matching.filter((student) => !exact.has(student))]);
  if (exact.size === 1 || matching.length === 1) first.open = true;
}

search.addEventListener("input", refreshStudents);
filter.addEventListener("change", refreshStudents);

// Paper cannot be clicked, so the students who are listed print with their timetables.
let closed = [];
addEventListener("beforeprint", () => {
  closed = [...list.querySelectorAll("details:not([open])")];
  for (const details of closed) details.open = true;
});
addEventListener("afterprint", () => {
  for (const details of closed) details.open = false;
});
refreshStudents();
