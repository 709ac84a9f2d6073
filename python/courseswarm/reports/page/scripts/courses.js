// Each course's sections side by side.
const SECTIONS_SHOWN = 12; // of one part, until more are asked for

function sectionCard([id, , facts, capacity, seated, waiting]) {
  const seats = capacity === null ? `${number(seated)}, no limit` : `${number(seated)} of ${number(capacity)}`;
  const filled = capacity === null ? 0 : capacity ? (100 * seated) / capacity : 100;
  const bar = shape("svg", { class: waiting ? "bar warm" : "bar" }, shape("rect", { width: `${filled}%`, height: "100%" }));
  return element("div", "card", element("strong", "", element("bdi", "", id)), element("small", "", texts[facts]),
    element("span", "seats", seats + (waiting ? `, ${number(waiting)} waiting` : "")), bar);
}

function partRow([part, sections], _, parts) {
  const cards = element("div", "cards");
  const more = element("button", "", "More sections");
  function extend() {
    const shown = cards.children.length;
    cards.append(...sections.slice(shown, 4 * shown + SECTIONS_SHOWN).map(sectionCard));
    more.hidden = cards.children.length === sections.length;
  }
  more.addEventListener("click", extend);
  extend();
  const name = texts[part] || (parts.length > 1 ? "Or as a whole course" : "");
  return element("div", "", name && element("h4", "", name), cards, more);
}

function courseEntry([name, title, period, sections]) {
  const about = [texts[title], periods.length > 1 && periodName(period)].filter(Boolean).join(" · ");
  const heading = element("h3", "", element("bdi", "", texts[name]), " ", element("small", "", element("bdi", "", about)));
  heading.tabIndex = -1;
  return element("div", "sisters", heading, ...[...grouped(sections, ([, part]) => part)].map(partRow));
}

if (data.courses.length) {
  const [search, list, count, more] = ["search", "list", "count", "more"].map((id) => document.getElementById(`course-${id}`));
  const show = pager({ list, count, more }, 3, "course", courseEntry);
  const keywords = (course) => {
    const [name, title, period, sections] = course;
    return (course.keywords ??= simplify([texts[name], texts[title], periodName(period), ...sections.map(([id]) => id)].join(" ")));
  };
  function refresh() {
    const words = wordsOf(search);
    show(data.courses.filter((course) => words.every((word) => keywords(course).includes(word))));
  }
  search.addEventListener("input", refresh);
  document.getElementById("courses").hidden = false;
  refresh();
}
