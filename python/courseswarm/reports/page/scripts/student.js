// The students in the data, and the pictures of one: their path, and their week in each period.
const { choices, chains } = data;
const students = data.students.map(([id, name, zone, ability, goals, taken, unmet], index) => ({
  id, name, zone, ability, goals, taken, unmet, index,
}));

function stepAt(index) {
  const [period, label, when, note, taught, week, name, title, credits, requires, corequisites] = data.steps[index];
  const words = { label: texts[label], when: texts[when], note: texts[note], name: texts[name], title: texts[title] };
  return { period, taught, week, credits, requires, corequisites, ...words };
}

function* pictures({ taken, index }, headingTag) {
  const steps = taken.map(stepAt);
  if (chains) {
    const [words, ...chain] = chains[index].map((text) => texts[text]);
    yield pathOf(steps, chain);
    yield element("p", "note", "An arrow leads from a prerequisite, and a dashed one from a corequisite.");
    if (words) yield element("p", "decides", words);
  }
  for (const [period, own] of grouped(steps, ({ period }) => period)) {
    const week = weekOf(own);
    if (week && periods.length > 1) yield element(headingTag, "", periodName(period));
    yield week;
  }
}
