"use strict";
const root = document.documentElement.dataset.root;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Data comes as a script, since a page that is opened as a file cannot fetch.
const loading = new Map();
function load(file, variable) {
  if (!loading.has(file)) {
    loading.set(file, new Promise((resolve, reject) => {
      const onerror = () => {
        loading.delete(file);
        reject(new Error(file + " could not be loaded"));
      };
      document.head.append(element("script", { src: root + "xa-conform/" + file, onload: () => resolve(window[variable]), onerror }));
    }));
  }
  return loading.get(file);
}

// The language switch leads to the section that is being read.
function currentHeading() {
  const top = parseFloat(getComputedStyle(document.documentElement).scrollPaddingTop) + 40;
  const headings = [...document.querySelectorAll(".heading")];
  const target = document.querySelector(".heading:has(:target)");
  const place = target?.getBoundingClientRect().top;
  if (place >= 0 && place < innerHeight) return target;
  return headings.findLast((heading) => heading.getBoundingClientRect().top <= top);
}

for (const link of document.querySelectorAll("header .languages a")) {
  const wholePage = link.href;
  const aim = () => { link.href = currentHeading()?.querySelector(`a[hreflang="${link.hreflang}"]`)?.href ?? wholePage; };
  for (const event of ["focus", "pointerdown", "click"]) link.addEventListener(event, aim);
}

// Search looks for substrings, as Japanese has no spaces between words.
const fold = (text) => text.normalize("NFKC").toLowerCase();

function find(sections, query) {
  const terms = fold(query).split(/\s+/).filter(Boolean);
  const found = [];
  for (const [address, language, title, text] of sections) {
    const inTitle = fold(title), inText = fold(text), own = inTitle.split(" › ").at(-1);
    if (!terms.every((term) => inTitle.includes(term) || inText.includes(term))) continue;
    const isOwnLanguage = language === "" || language === document.documentElement.lang;
    const merit = 2 * terms.filter((term) => own.includes(term)).length + terms.filter((term) => own.split(/[\s,、(]/).includes(term)).length;
    const start = Math.max(0, inText.indexOf(terms[0]) - 30);
    found.push({ address, language, title, isOwnLanguage, merit, excerpt: (start ? "…" : "") + text.slice(start, start + 110) });
  }
  const own = found.filter((hit) => hit.isOwnLanguage);
  return (own.length ? own : found).sort((a, b) => b.merit - a.merit);
}

function setUpSearch(search) {
  const maxHits = 30;
  const field = search.querySelector("input"), list = search.querySelector("ol");
  const note = (text) => element("li", {}, element("small", {}, text));
  const item = (hit) => element("li", { lang: hit.language }, element("a", { href: root + hit.address }, hit.title, element("small", {}, hit.excerpt)));
  async function show() {
    try {
      const sections = await load("search.js", "xaSearch");
      const hits = find(sections, field.value);
      list.replaceChildren(...hits.slice(0, maxHits).map(item));
      if (hits.length === 0) list.append(note("Nothing matches."));
      if (hits.length > maxHits) list.append(note(`And ${hits.length - maxHits} more.`));
    } catch (error) {
      list.replaceChildren(note(error.message));
    }
    list.hidden = field.value.trim() === "";
  }
  field.addEventListener("input", show);
  field.addEventListener("focus", show);
  search.addEventListener("keydown", (event) => {
    if (event.isComposing) return;
    const stops = [field, ...list.querySelectorAll("a")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      stops[stops.indexOf(event.target) + step]?.focus();
    } else if (event.key === "Enter" && event.target === field) {
      stops[1]?.click();
    } else if (event.key === "Escape") {
      list.hidden = true;
      event.target.blur();
    }
  });
  for (const type of ["click", "focusin"]) {
    addEventListener(type, (event) => {
      if (!search.contains(event.target) || type === "click" && event.target !== field) list.hidden = true;
    });
  }
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target.matches("input, textarea")) return;
    event.preventDefault();
    field.focus();
  });
  search.hidden = false;
}

setUpSearch(document.querySelector("header search"));

const contents = document.querySelector("nav"), currentPage = contents.querySelector("[aria-current]");
if (currentPage) contents.scrollTop = currentPage.offsetTop - contents.clientHeight / 3;
