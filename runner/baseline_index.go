package runner

import (
	"cmp"
	"path"
	"path/filepath"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// A pageIndex matches the entries of a baseline with the pages that were read.
// It names each page as an entry does: by its path relative to the baseline's
// directory, or "" for the built-in specification.
type pageIndex struct {
	dir             string            // the baseline's directory
	names           map[string]string // from spec.Page.File to the page's name
	read            map[string]bool   // the names of the pages that were read
	roots           map[string]bool   // the names of the files and directories that were searched for pages
	examples        map[entryKey]bool // the keys of all the examples that were read
	pagesWithPrefix map[string]int    // for each idPrefix, how many pages use it
}

// An entryKey identifies an example. page is set only for an entry with onlyThisPage.
type entryKey struct{ id, page string }

func (e entry) key() entryKey {
	if e.onlyThisPage {
		return entryKey{e.id, e.page}
	}
	return entryKey{id: e.id}
}

// keysOf returns the two keys that an example's entry can have: with onlyThisPage, and without.
//
// If examples on several pages would have the same id, all but the first get a suffix
// such as "~2". That suffix depends on which other pages were read. So the key with
// onlyThisPage drops the suffix, and names the page instead.
func (index *pageIndex) keysOf(id, file string) [2]entryKey {
	return [2]entryKey{{spec.PageID(id), index.names[file]}, {id: id}}
}

// idPrefix returns the part of an example's id that names its page, such as "en/array.md#".
func idPrefix(id string) string { return id[:strings.LastIndexByte(id, '#')+1] }

func (b *Baseline) indexPages(pages []*spec.Page) *pageIndex {
	index := &pageIndex{
		dir: filepath.Dir(b.file), names: map[string]string{}, read: map[string]bool{}, roots: map[string]bool{},
		examples: map[entryKey]bool{}, pagesWithPrefix: map[string]int{},
	}
	for _, page := range pages {
		if !page.Embedded {
			index.names[page.File] = index.relative(page.File)
			root := cmp.Or(page.Root, page.File)
			index.roots[index.relative(root)] = true
		}
		index.read[index.names[page.File]] = true
		for _, e := range page.Examples {
			for _, k := range index.keysOf(e.ID, e.File) {
				index.examples[k] = true
			}
		}
		if len(page.Examples) > 0 {
			index.pagesWithPrefix[idPrefix(page.Examples[0].ID)]++
		}
	}
	return index
}

func (index *pageIndex) relative(file string) string {
	from, _ := filepath.Abs(index.dir)
	to, _ := filepath.Abs(file)
	if relative, err := filepath.Rel(from, to); err == nil {
		to = relative
	}
	return filepath.ToSlash(to)
}

// isGone reports whether an entry's example was looked for and not found.
func (index *pageIndex) isGone(e entry) bool {
	switch {
	case index.examples[e.key()]:
		return false
	case index.read[e.page]:
		return true
	case e.page == "": // the built-in specification was not read
		return false
	}
	// The page was not read. If one of its parent directories was searched, the page was deleted.
	// Stop at "..", because path.Dir("..") is ".", which is not its parent.
	for dir := e.page; path.Base(dir) != ".." && dir != path.Dir(dir); {
		dir = path.Dir(dir)
		if index.roots[dir] {
			return true
		}
	}
	return false
}
