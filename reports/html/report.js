"use strict";
const field = (id) => document.getElementById(id).value;
const pages = [...document.querySelectorAll(".page")];
const openAtFirst = new Set(pages.filter((page) => page.open));

// Hides what does not match below a node, and returns whether anything is left.
// If the title of the node matches the text, so does everything under it.
function show(node, status, text) {
  if (node.querySelector(".title > span").textContent.toLowerCase().includes(text)) text = "";
  let any = text === "" && (status === "" || status === "pass") && "pass" in node.dataset;
  for (const child of node.children) {
    if (child.matches(".example")) {
      child.hidden = !(
        (status === "" || child.dataset.status.split(" ").includes(status)) &&
        child.textContent.toLowerCase().includes(text)
      );
      any ||= !child.hidden;
    } else if (child.matches(".node")) {
      any = show(child, status, text) || any;
    }
  }
  node.hidden = !any;
  return any;
}

function filter() {
  const status = field("status"), language = field("language"), text = field("text").trim().toLowerCase();
  for (const page of pages) {
    show(page, status, text);
    page.hidden ||= language !== "" && page.dataset.language !== language;
    page.open = status !== "" || text !== "" || openAtFirst.has(page);
  }
  document.getElementById("nothing").hidden = pages.some((page) => !page.hidden);
}

document.getElementById("filters").addEventListener("input", filter);
addEventListener("pageshow", filter); // a browser may restore the fields
