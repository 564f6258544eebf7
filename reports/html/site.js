// The site's script is site.ja.json, this file, site.search.js and play.js, joined
// in that order. They are not modules, which a page opened from a file cannot load.
// This file has the shared helpers and the navigation.

const siteRoot = document.documentElement.dataset.root;
const pageLanguage = document.documentElement.lang;

// Returns a message in the page's language, with {0}, {1}, … replaced by values.
function t(english, ...values) {
  const message = pageLanguage.split("-")[0] === "ja" ? japanese[english] ?? english : english;
  return message.replace(/\{(\d)\}/g, (_, index) => values[index]);
}

function element(tag, properties, ...children) {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

// Each data file is a script that stores its value here.
window.xaData = {};
const dataRequests = new Map();

// Returns a promise of the value in a data file. After a failure, the next call tries again.
// oxlint-disable-next-line no-unused-vars -- the other files use it
function loadData(name) {
  if (!dataRequests.has(name)) {
    dataRequests.set(name, new Promise((resolve, reject) => {
      const script = element("script", { src: `${siteRoot}xa-conform/${name}.js` });
      script.addEventListener("load", () => resolve(window.xaData[name]));
      script.addEventListener("error", () => {
        dataRequests.delete(name);
        reject(new Error(t("{0} could not be loaded", name + ".js")));
      });
      document.head.append(script);
    }));
  }
  return dataRequests.get(name);
}

// Opens each <details> around an element.
function reveal(target) {
  for (let details = target.closest("details"); details; details = details.parentElement.closest("details")) {
    details.open = true;
  }
}

// Not every browser opens a <details> for an anchor inside it.
function revealTarget() {
  const target = document.querySelector(":target") ?? document.getElementById(location.hash.slice(1));
  if (!target?.closest("details")) return;
  reveal(target);
  target.scrollIntoView();
}

// Returns the heading that the URL names if it is on screen, or else the last one scrolled past.
function currentHeading() {
  const target = document.querySelector(".heading:has(:target)");
  const targetTop = target?.getBoundingClientRect().top;
  if (targetTop >= 0 && targetTop < innerHeight) return target;
  const tolerance = 40; // pixels: a heading just below the header counts as scrolled past
  const top = parseFloat(getComputedStyle(document.documentElement).scrollPaddingTop) + tolerance;
  const headings = [...document.querySelectorAll(".heading")];
  return headings.findLast((heading) => heading.checkVisibility() && heading.getBoundingClientRect().top <= top);
}

// Makes the language switch lead to the section that is being read.
function followCurrentHeading(link) {
  const pageURL = link.href;
  const update = () => {
    link.href = currentHeading()?.querySelector(`a[hreflang="${link.hreflang}"]`)?.href ?? pageURL;
  };
  for (const type of ["focus", "pointerdown", "click"]) link.addEventListener(type, update);
}

// The left and right arrow keys turn the page, unless they have another use where the focus is.
function turnPage(event) {
  const rel = { ArrowLeft: "prev", ArrowRight: "next" }[event.key];
  const isModified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
  if (!rel || isModified || event.target.closest("search, .editor, table")) return;
  document.querySelector(`footer [rel=${rel}]`)?.click();
}

function scrollSidebarToCurrentPage() {
  const sidebar = document.querySelector("nav");
  const current = sidebar.querySelector("[aria-current]");
  const isInUpperHalf = !current || current.offsetTop < sidebar.clientHeight / 2;
  if (!isInUpperHalf) sidebar.scrollTop = current.offsetTop - sidebar.clientHeight / 3;
}

document.querySelectorAll("header .languages a").forEach(followCurrentHeading);
addEventListener("keydown", turnPage);
addEventListener("hashchange", revealTarget);
revealTarget();
scrollSidebarToCurrentPage();
