package runner

import (
	"regexp"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// Select returns the examples that match pattern. It tries four texts for each:
// the id, "file:line", the file and headings joined with "/", and the command.
func Select(examples []spec.Example, pattern *regexp.Regexp) []spec.Example {
	return slices.DeleteFunc(slices.Clone(examples), func(e spec.Example) bool {
		place := Result{File: e.File, Line: e.Line}.Place()
		section := strings.Join(append([]string{e.File}, e.Section...), "/")
		return !slices.ContainsFunc([]string{e.ID, place, section, e.Command}, pattern.MatchString)
	})
}

// SetRerun sets Rerun in each result that is not a pass. The command starts with
// the given words, followed by a --run flag that selects the example. If withPage is
// true, it ends with the example's file.
func (run *Run) SetRerun(words []string, withPage bool) {
	for _, r := range run.Results {
		if r.Detail == nil {
			continue
		}
		id := r.ID
		if withPage {
			id = spec.PageID(id)
		}
		command := append(slices.Clone(words), "--run", "^"+regexp.QuoteMeta(id)+"$")
		if withPage && strings.HasPrefix(r.File, "-") {
			command = append(command, "--")
		}
		if withPage {
			command = append(command, r.File)
		}
		r.Detail.Rerun = shellLine(command) // r is a copy, but Detail is a pointer
	}
}

// shellLine quotes words and joins them into a shell command.
func shellLine(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = shellQuote(word)
	}
	return strings.Join(quoted, " ")
}

// shellQuote makes s one word of a shell command.
func shellQuote(s string) string {
	needsQuote := func(r rune) bool {
		return !('a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || strings.ContainsRune("_-+=/.,:@", r))
	}
	if s != "" && !strings.ContainsFunc(s, needsQuote) {
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}
