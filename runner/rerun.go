package runner

import (
	"regexp"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/spec"
)

// Select returns the examples whose id, file:line, file/section/… or command
// matches pattern.
func Select(examples []spec.Example, pattern *regexp.Regexp) []spec.Example {
	return slices.DeleteFunc(slices.Clone(examples), func(e spec.Example) bool {
		place, section := Result{File: e.File, Line: e.Line}.Place(), strings.Join(append([]string{e.File}, e.Section...), "/")
		return !slices.ContainsFunc([]string{e.ID, place, section, e.Command}, pattern.MatchString)
	})
}

// SetRerun sets Rerun in each result that is not a pass. That command is the
// given words, a --run flag for the example, and its file if withPage is true.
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
		r.Rerun = shellLine(command)
	}
}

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
