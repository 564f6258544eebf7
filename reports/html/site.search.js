
// Search, over the entries that site_search.go writes.

const maxHits = 30;
const excerptLength = 110;
const excerptLead = 30; // characters shown before the match

// Makes case, character width, and hiragana and katakana compare equal.
function normalize(text) {
  const toKatakana = (letter) => String.fromCharCode(letter.charCodeAt(0) + "ア".charCodeAt(0) - "あ".charCodeAt(0));
  return text.normalize("NFKC").toLowerCase().replace(/[ぁ-ゖ]/g, toKatakana);
}

const termsOf = (query) => normalize(query).split(/\s+/).filter(Boolean);
const isAlphanumeric = (character = "") => /[a-z0-9]/.test(character);

// Returns each place of a term in a normalized text. A Latin term must start a word,
// so "if" is not in "specify". Any other term may start anywhere, as Japanese has no spaces.
function placesOf(term, text) {
  const places = [];
  for (let i = text.indexOf(term); i >= 0; i = text.indexOf(term, i + 1)) {
    if (!isAlphanumeric(term[0]) || !isAlphanumeric(text[i - 1])) places.push(i);
  }
  return places;
}

const hasTerm = (text, term) => placesOf(term, text).length > 0;

function hasWord(text, term) {
  return placesOf(term, text).some((i) => !isAlphanumeric(term.at(-1)) || !isAlphanumeric(text[i + term.length]));
}

// Returns how well an entry matches: 0 is best, and -1 is not at all.
function rankOf(entry, terms) {
  entry.normalized ??= { name: normalize(entry.name), context: normalize(entry.context), text: normalize(entry.text) };
  const { name, context, text } = entry.normalized;
  const whole = `${context} ${name} ${text}`;
  if (!terms.every((term) => whole.includes(term))) return -1;
  const listedNames = name.split(/, |、| and | or /).map((listed) => listed.trim().replace(/^::(?=\w)/, ""));
  return [
    name === terms.join(" ") && context === "", // a page's title
    name === terms.join(" "),
    listedNames.includes(terms.join(" ")),
    terms.every((term) => hasWord(name, term)),
    terms.every((term) => hasTerm(name, term)),
    terms.some((term) => hasWord(name, term)) && terms.every((term) => hasTerm(whole, term)),
    terms.every((term) => hasWord(text, term)),
    terms.every((term) => hasTerm(whole, term)),
    true,
  ].indexOf(true);
}

// Returns the matching entries, best first, and each place once. Those in other
// languages are returned only if the page's own language has none.
function search(entries, query) {
  const terms = termsOf(query);
  if (terms.length === 0) return [];
  const matches = entries.map((entry) => ({ entry, rank: rankOf(entry, terms) })).filter(({ rank }) => rank >= 0);
  const inOwnLanguage = matches.filter(({ entry }) => entry.language === "" || entry.language === pageLanguage);
  const ranked = (inOwnLanguage.length > 0 ? inOwnLanguage : matches).toSorted((a, b) => a.rank - b.rank);
  const bestByURL = new Map();
  for (const { entry } of ranked) {
    if (!bestByURL.has(entry.url)) bestByURL.set(entry.url, entry);
  }
  return [...bestByURL.values()];
}

function hitItem(entry, query) {
  const place = placesOf(termsOf(query)[0], entry.normalized.text)[0] ?? 0;
  const start = Math.max(0, place - excerptLead);
  const excerpt = (start > 0 ? "…" : "") + entry.text.slice(start, start + excerptLength);
  const url = new URL(siteRoot + entry.url, location.href);
  url.searchParams.set("search", query); // for showMatches, on that page
  const context = element("span", { className: "quiet" }, entry.context && entry.context + " › ");
  const link = element("a", { href: url }, context, entry.name, element("small", {}, excerpt));
  return element("li", { lang: entry.language }, link);
}

const noteItem = (text) => element("li", {}, element("small", {}, text));

function setUpSearch(box) {
  const field = box.querySelector("input");
  const list = box.querySelector("ol");

  async function showHits() {
    try {
      const hits = search(await loadData("search"), field.value);
      list.replaceChildren(...hits.slice(0, maxHits).map((hit) => hitItem(hit, field.value.trim())));
      if (hits.length === 0) list.append(noteItem(t("Nothing matches.")));
      if (hits.length > maxHits) list.append(noteItem(t("And {0} more.", hits.length - maxHits)));
    } catch (error) {
      list.replaceChildren(noteItem(error.message));
    }
    list.hidden = field.value.trim() === "";
  }

  field.addEventListener("input", showHits);
  field.addEventListener("focus", showHits);
  box.addEventListener("keydown", (event) => {
    if (event.isComposing) return;
    const focusable = [field, ...list.querySelectorAll("a")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      focusable[focusable.indexOf(event.target) + step]?.focus();
    } else if (event.key === "Enter" && event.target === field) {
      list.querySelector("a")?.click();
    } else if (event.key === "Escape") {
      list.hidden = true;
      event.target.blur();
    }
  });
  addEventListener("click", (event) => {
    if (event.target !== field) list.hidden = true;
  });
  addEventListener("focusin", (event) => {
    if (!box.contains(event.target)) list.hidden = true;
  });
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target.matches("input, textarea")) return;
    event.preventDefault();
    field.focus();
  });
  box.hidden = false;
}

// Returns the elements from the heading that the URL names up to the next heading.
function targetSection() {
  const heading = document.getElementById(decodeURIComponent(location.hash.slice(1)))?.closest(".heading");
  const blocks = [];
  for (let block = heading ?? document.querySelector("main > *"); block; block = block.nextElementSibling) {
    if (block !== heading && block.matches(".heading")) break;
    blocks.push(block);
  }
  return blocks;
}

function rangesOf(terms, block) {
  const ranges = [];
  const walker = document.createTreeWalker(block, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const node = walker.currentNode;
    const text = normalize(node.data);
    if (text.length !== node.length) continue; // its places would not be those of the node
    for (const term of terms) {
      for (const start of placesOf(term, text)) {
        ranges.push(new StaticRange({ startContainer: node, startOffset: start, endContainer: node, endOffset: start + term.length }));
      }
    }
  }
  return ranges;
}

// After a search hit is followed, highlights the terms in its section.
// A <details> is opened if it has a term that the rest of the section lacks.
function showMatches() {
  const terms = termsOf(new URLSearchParams(location.search).get("search") ?? "");
  if (terms.length === 0) return;
  const blocks = targetSection();
  const contains = (block, term) => normalize(block.textContent).includes(term);
  const shown = blocks.filter((block) => !block.matches("details"));
  const hiddenTerms = terms.filter((term) => !shown.some((block) => hasTerm(normalize(block.textContent), term)));
  const allDetails = blocks.flatMap((block) => [block, ...block.querySelectorAll("details")]).filter((block) => block.matches("details"));
  const toOpen = allDetails.filter((details) => hiddenTerms.some((term) => contains(details, term)));
  toOpen.forEach(reveal);
  // The browser scrolls to the anchor until the page has loaded.
  addEventListener("load", () => setTimeout(() => toOpen[0]?.scrollIntoView({ block: "nearest" })));
  CSS.highlights?.set("search", new Highlight(...blocks.flatMap((block) => rangesOf(terms, block))));
}

setUpSearch(document.querySelector("header search"));
addEventListener("DOMContentLoaded", showMatches);
addEventListener("hashchange", showMatches);
