package reports

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/xa-conform/xa-conform/reports/internal/shell"
	"github.com/xa-conform/xa-conform/spec"
)

// A siteExample is an example as a page shows it.
type siteExample struct {
	spec.Example
	Anchor     string
	Spans      []codeSpan      // of its command
	ExitStatus string          // that it must have, or ""
	Invocation string          // as JSON, if it can be run in the page
	Passes     []string        // the implementations that pass it
	Others     []exampleResult // of the other implementations
}

func (w *siteWriter) newSiteExample(e spec.Example) siteExample {
	shown := siteExample{Example: e, Anchor: exampleAnchor(e), Spans: w.highlighted(e), Invocation: w.invocationJSON(e)}
	if e.Status != nil {
		shown.ExitStatus = strconv.Itoa(*e.Status)
	}
	for _, run := range w.results {
		if r := run.resultOf(e); r.Result != nil && r.Result.Detail == nil {
			shown.Passes = append(shown.Passes, r.Implementation)
		} else {
			shown.Others = append(shown.Others, r)
		}
	}
	return shown
}

// exampleAnchor has a dot, which the anchor of a heading never has.
func exampleAnchor(e spec.Example) string {
	id := spec.PageID(e.ID)
	return "example." + id[strings.LastIndexByte(id, '#')+1:]
}

func isXarpiteCommand(name string) bool { return slices.Contains(spec.Reader{}.Programs(), name) }

// invocationJSON returns what play.js needs to run an example, or "" if it needs a shell.
func (w *siteWriter) invocationJSON(e spec.Example) string {
	if w.Wasm == nil || len(e.Before) > 0 || e.Malformed != "" {
		return ""
	}
	invocation, ok := shell.Simplify(e.Command)
	if !ok || !isXarpiteCommand(invocation.Argv[0]) {
		return ""
	}
	encoded, _ := json.Marshal(map[string]any{"argv": invocation.Argv, "stdin": invocation.Stdin}) // strings always encode
	return string(encoded)
}

// A codeSpan is a stretch of a command. Kind is that of its tokens, or "" for plain text.
type codeSpan struct{ Kind, Text string }

// highlighted splits a command by the tokens of each Xarpite script in it.
func (w *siteWriter) highlighted(e spec.Example) (spans []codeSpan) {
	if w.Highlight == nil || e.Malformed != "" {
		return []codeSpan{{Text: e.Command}}
	}
	kinds := make([]string, len(e.Command)) // of each byte
	for _, words := range shell.Calls(e.Command) {
		if !isXarpiteCommand(words[0].Text) {
			continue
		}
		argv := make([]string, len(words))
		for i, word := range words {
			argv[i] = word.Text
		}
		w.Highlight(argv, func(kind string, arg, start, end int) {
			for _, offset := range words[arg].Offsets[start:end] {
				kinds[offset] = kind
			}
		})
	}
	start := 0
	for i, kind := range kinds {
		if i+1 == len(kinds) || kinds[i+1] != kind {
			spans = append(spans, codeSpan{kind, e.Command[start : i+1]})
			start = i + 1
		}
	}
	return spans
}
