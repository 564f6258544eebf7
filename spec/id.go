package spec

import (
	"crypto/sha256"
	"fmt"
	"path"
	"path/filepath"
	"strings"

	"golang.org/x/text/language"
)

// isLanguage accepts tags such as en and pt-BR.
func isLanguage(s string) bool {
	if len(s) < 2 || len(s) > 2 && s[2] != '-' && s[2] != '_' {
		return false
	}
	_, err := language.Parse(s)
	return err == nil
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

// separateIDs tells apart the same command on pages of the same name.
func separateIDs(pages []*Page) {
	seen := map[string]int{}
	for _, page := range pages {
		for i := range page.Examples {
			page.Examples[i].ID = numbered(seen, page.Examples[i].ID, "~")
		}
	}
}

func numbered(seen map[string]int, id, separator string) string {
	if seen[id]++; seen[id] > 1 {
		return fmt.Sprintf("%s%s%d", id, separator, seen[id])
	}
	return id
}
