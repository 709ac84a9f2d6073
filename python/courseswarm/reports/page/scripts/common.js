// What the other scripts share. Users' text enters the page only as text nodes.
"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const { texts, periods } = data;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

function styled(made, style) {
  Object.assign(made.style, style);
  return made;
}

// So that "elodie" finds "Élodie".
const simplify = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const wordsOf = (input) => simplify(input.value).split(/\s+/).filter(Boolean);
const number = (amount) => amount.toLocaleString("en");
const counted = (amount, noun) => `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;
const periodName = (period) => periods[period - 1] ?? "Earlier";

function grouped(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(keyOf(item))) groups.set(keyOf(item), []);
    groups.get(keyOf(item)).push(item);
  }
  return groups;
}

// Returns a function that lists items a page at a time, and gives the first one's element.
function pager({ list, count, more }, size, noun, render) {
  let items = [];
  function extend() {
    const next = items.slice(list.children.length, list.children.length + size).map(render);
    list.append(...next);
    more.hidden = list.children.length === items.length;
    const all = counted(items.length, noun);
    count.textContent = more.hidden ? `${all}.` : `The first ${list.children.length} of ${all}.`;
    return next[0];
  }
  more.addEventListener("click", () => extend().firstChild.focus());
  return (found) => {
    items = found;
    list.replaceChildren();
    return extend();
  };
}
