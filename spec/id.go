package spec

import (
	"crypto/sha256"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// languages are the tags that mark a translation. Accepting any ISO 639 code would
// be simpler, but io, os and my are far more often ordinary folders.
const languages = "ar bg ca cs da de el en es et fa fi fr he hi hr hu id it ja ko lt lv nb nl no pl pt ro ru sk sl sr sv th tr uk vi zh"

// isLanguage accepts tags such as en, pt-BR and zh_Hans.
func isLanguage(s string) bool {
	base, variant, varied := strings.Cut(strings.Replace(s, "_", "-", 1), "-")
	return len(base) == 2 && slices.Contains(strings.Fields(languages), base) &&
		(!varied || len(variant) == 2 || strings.EqualFold(variant, "Hans") || strings.EqualFold(variant, "Hant"))
}

// splitLanguage finds the language tag in a file's name, or else in the nearest
// folder that is named by one. It also returns the path before and after the tag.
func splitLanguage(file string) (before, tag, after string) {
	extension := path.Ext(file)
	stem := strings.TrimSuffix(file, extension)
	if tag := strings.TrimPrefix(path.Ext(stem), "."); isLanguage(tag) {
		return strings.TrimSuffix(stem, tag), tag, extension
	}
	for dir := path.Dir(file); dir != path.Dir(dir); dir = path.Dir(dir) {
		if before, tag := path.Split(dir); isLanguage(tag) {
			return before, tag, strings.TrimPrefix(file, dir)
		}
	}
	return file, "", ""
}

// languageOf returns a page's language, or "". For a bare name such as x.md, the
// current folder may give it.
func languageOf(file string) string {
	_, tag, _ := splitLanguage(filepath.ToSlash(file))
	if absolute, err := filepath.Abs(file); tag == "" && err == nil && isLanguage(filepath.Base(filepath.Dir(absolute))) {
		return filepath.Base(filepath.Dir(absolute))
	}
	return tag
}

// How many bytes of a SHA-256 hash are kept. Users' baselines and reports hold both.
const (
	idHashSize = 5
	digestSize = 4
)

// assignIDs gives each example its ID. Only the page's language and base name go
// into it, so that it does not depend on where the manual is checked out.
func (p *Page) assignIDs() {
	name := path.Base(p.File)
	if _, tag, _ := splitLanguage(name); tag == "" {
		name = path.Join(p.Language, name)
	}
	seen := map[string]int{}
	for i := range p.Examples {
		e := &p.Examples[i]
		sum := sha256.Sum256([]byte(e.Command))
		e.ID = numbered(seen, fmt.Sprintf("%s#%x", name, sum[:idHashSize]), "-")
	}
}

// Digest returns a hash of what decides the example's verdict besides its command:
// the expected output, the status and the earlier commands in its shell. It shows
// whether an example has changed although its ID has not.
func (e Example) Digest() string {
	status := -1
	if e.Status != nil {
		status = *e.Status
	}
	sum := sha256.Sum256(fmt.Appendf(nil, "%q %q %d %q", e.Expected, e.Pattern, status, e.Before))
	return fmt.Sprintf("%x", sum[:digestSize])
}

// separateIDs adds "~2", "~3" and so on to an id that an earlier page has too. That
// happens when pages in two folders have the same name and the same command.
func separateIDs(pages []*Page) {
	seen := map[string]int{}
	for _, page := range pages {
		for i := range page.Examples {
			page.Examples[i].ID = numbered(seen, page.Examples[i].ID, "~")
		}
	}
}

// PageID removes from an id the suffix, such as "~2", that tells it from the same id
// on another page. The result is the id that the example has when only its page is read.
func PageID(id string) string {
	if cut := strings.LastIndexByte(id, '~'); cut > strings.LastIndexByte(id, '#') {
		return id[:cut]
	}
	return id
}

// numbered returns id the first time, and id with a number from then on.
func numbered(seen map[string]int, id, separator string) string {
	seen[id]++
	if seen[id] > 1 {
		return fmt.Sprintf("%s%s%d", id, separator, seen[id])
	}
	return id
}
