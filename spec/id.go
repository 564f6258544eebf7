package spec

import (
	"crypto/sha256"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// languages is a list, since every other pair of letters is some language's
// code too: io, os and my are folders far more often than they are translations.
const languages = "ar bg ca cs da de el en es et fa fi fr he hi hr hu id it ja ko lt lv nb nl no pl pt ro ru sk sl sr sv th tr uk vi zh"

// isLanguage accepts tags such as en, pt-BR and zh_Hans.
func isLanguage(s string) bool {
	base, variant, varied := strings.Cut(strings.Replace(s, "_", "-", 1), "-")
	return len(base) == 2 && slices.Contains(strings.Fields(languages), base) &&
		(!varied || len(variant) == 2 || strings.EqualFold(variant, "Hans") || strings.EqualFold(variant, "Hant"))
}

// splitLanguage finds the language in a file's name, or else in its nearest
// folder that is one, and returns the path on either side of it.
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

// languageOf also knows the folder that the user is standing in.
func languageOf(file string) string {
	_, tag, _ := splitLanguage(filepath.ToSlash(file))
	if absolute, err := filepath.Abs(file); tag == "" && err == nil && isLanguage(filepath.Base(filepath.Dir(absolute))) {
		return filepath.Base(filepath.Dir(absolute))
	}
	return tag
}

// assignIDs names the page by its language and base name alone, so that ids do
// not depend on how it was reached or where the manual is checked out.
func (p *Page) assignIDs() {
	name := path.Base(p.File)
	if _, tag, _ := splitLanguage(name); tag == "" {
		name = path.Join(p.Language, name)
	}
	seen := map[string]int{}
	for i := range p.Examples {
		e := &p.Examples[i]
		sum := sha256.Sum256([]byte(e.Command))
		e.ID = numbered(seen, fmt.Sprintf("%s#%x", name, sum[:5]), "-")
	}
}

// Digest tells apart the versions of an example that have one id: it changes
// with whatever decides the verdict, apart from the command.
func (e Example) Digest() string {
	status := -1
	if e.Status != nil {
		status = *e.Status
	}
	sum := sha256.Sum256(fmt.Appendf(nil, "%q %q %d %q", e.Expected, e.Pattern, status, e.Before))
	return fmt.Sprintf("%x", sum[:4])
}

// separateIDs tells apart the same command on pages of the same name.
func separateIDs(pages []*Page) {
	seen := map[string]int{}
	for _, page := range pages {
		for i := range page.Examples {
			page.Examples[i].ID = numbered(seen, page.Examples[i].ID, "~")
		}
	}
}

// PageID returns an id as it is when its page is read alone.
func PageID(id string) string {
	if cut := strings.LastIndexByte(id, '~'); cut > strings.LastIndexByte(id, '#') {
		return id[:cut]
	}
	return id
}

func numbered(seen map[string]int, id, separator string) string {
	seen[id]++
	if seen[id] > 1 {
		return fmt.Sprintf("%s%s%d", id, separator, seen[id])
	}
	return id
}
