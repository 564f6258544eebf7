package runner

import (
	"cmp"
	"path"
	"path/filepath"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// A survey is what the pages that were read say about a baseline's entries.
type survey struct {
	dir       string            // the baseline's
	names     map[string]string // of pages as entries write them, by file
	read      map[string]bool   // by that name
	roots     map[string]bool   // the folders that were searched, likewise
	examples  map[key]bool
	namesakes map[string]int // pages by the first part of their ids
}

// A key finds an example; its page is "" for an entry that is not bound.
type key struct{ id, page string }

func (e entry) key() key {
	if e.bound {
		return key{e.id, e.page}
	}
	return key{id: e.id}
}

func (s *survey) keysOf(id, file string) [2]key {
	return [2]key{{spec.PageID(id), s.names[file]}, {id: id}}
}

func pagePart(id string) string { return id[:strings.LastIndexByte(id, '#')+1] }

func (b *Baseline) survey(pages []*spec.Page) *survey {
	s := &survey{filepath.Dir(b.file), map[string]string{}, map[string]bool{}, map[string]bool{}, map[key]bool{}, map[string]int{}}
	for _, page := range pages {
		if !page.Embedded {
			s.names[page.File], s.roots[s.relative(cmp.Or(page.Root, page.File))] = s.relative(page.File), true
		}
		s.read[s.names[page.File]] = true
		for _, e := range page.Examples {
			for _, k := range s.keysOf(e.ID, e.File) {
				s.examples[k] = true
			}
		}
		if len(page.Examples) > 0 {
			s.namesakes[pagePart(page.Examples[0].ID)]++
		}
	}
	return s
}

func (s *survey) relative(file string) string {
	from, _ := filepath.Abs(s.dir)
	to, _ := filepath.Abs(file)
	if relative, err := filepath.Rel(from, to); err == nil {
		to = relative
	}
	return filepath.ToSlash(to)
}

// isGone reports whether an entry's example was looked for and not found.
func (s *survey) isGone(e entry) bool {
	if s.examples[e.key()] || s.read[e.page] || e.page == "" {
		return !s.examples[e.key()] && s.read[e.page]
	}
	for dir := e.page; path.Base(dir) != ".." && dir != path.Dir(dir); {
		dir = path.Dir(dir)
		if s.roots[dir] {
			return true
		}
	}
	return false
}
