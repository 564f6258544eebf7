package runner

import (
	"cmp"
	"path"
	"path/filepath"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// A pageIndex matches the entries of a baseline with the pages that were read.
// A page's name in it is its path from the baseline's folder, or "" if it is embedded.
type pageIndex struct {
	dir        string            // the baseline's folder
	names      map[string]string // by spec.Page.File
	read       map[string]bool   // by name, the pages that were read
	roots      map[string]bool   // by name, the files and folders in which pages were looked for
	examples   map[entryKey]bool
	pagesNamed map[string]int // how many pages have ids with the same pagePart
}

// An entryKey identifies an example. Its page is "" unless the entry is onlyThisPage.
type entryKey struct{ id, page string }

func (e entry) key() entryKey {
	if e.onlyThisPage {
		return entryKey{e.id, e.page}
	}
	return entryKey{id: e.id}
}

// keysOf returns both keys under which an example may be listed.
func (index *pageIndex) keysOf(id, file string) [2]entryKey {
	return [2]entryKey{{spec.PageID(id), index.names[file]}, {id: id}}
}

func pagePart(id string) string { return id[:strings.LastIndexByte(id, '#')+1] }

func (b *Baseline) indexPages(pages []*spec.Page) *pageIndex {
	index := &pageIndex{
		dir: filepath.Dir(b.file), names: map[string]string{}, read: map[string]bool{}, roots: map[string]bool{},
		examples: map[entryKey]bool{}, pagesNamed: map[string]int{},
	}
	for _, page := range pages {
		if !page.Embedded {
			index.names[page.File], index.roots[index.relative(cmp.Or(page.Root, page.File))] = index.relative(page.File), true
		}
		index.read[index.names[page.File]] = true
		for _, e := range page.Examples {
			for _, k := range index.keysOf(e.ID, e.File) {
				index.examples[k] = true
			}
		}
		if len(page.Examples) > 0 {
			index.pagesNamed[pagePart(page.Examples[0].ID)]++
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
	if index.examples[e.key()] || index.read[e.page] || e.page == "" {
		return !index.examples[e.key()] && index.read[e.page]
	}
	// The page was not read. It is gone if a folder above it was searched.
	for dir := e.page; path.Base(dir) != ".." && dir != path.Dir(dir); {
		dir = path.Dir(dir)
		if index.roots[dir] {
			return true
		}
	}
	return false
}
