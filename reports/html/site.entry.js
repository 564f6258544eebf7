"use strict";
// Sends the reader from index.html to the first page in the browser's language.
// The first link is that of the default language.
const starts = [...document.links];
const primarySubtag = (tag) => tag.toLowerCase().split(/[-_]/)[0];
const candidates = navigator.languages.flatMap((wanted) => [
  ...starts.filter((link) => link.hreflang.toLowerCase() === wanted.toLowerCase()),
  // Pages that name no language are taken to be in English.
  ...starts.filter((link) => primarySubtag(link.hreflang || "en") === primarySubtag(wanted)),
]);
location.replace((candidates[0] ?? starts[0]).href);
