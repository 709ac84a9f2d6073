// One student's week or path, drawn by the report's scripts.
const section = document.getElementById("pictures");
section.append(...pictures(students[0], "h3"));
section.hidden = !section.querySelector(".week, .path");
