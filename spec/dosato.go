package spec

import (
	"regexp"
	"slices"
	"strings"
)

// dosato reads Dosato's manual, which is plain text with statements among the
// prose, and each expected value in a comment:
//
//	make array a = [4, 5]
//	do say (a#1) // 5
//
// A run of statements is one example; declaring a name again starts the next.
type dosato struct{}

func (dosato) extensions() []string { return []string{".txt"} }
func (dosato) programs() []string   { return []string{"dosato"} }

// A dosatoRun is the example being gathered.
type dosatoRun struct {
	line                   int
	program, names, output []string
	failure                string // the error that its last statement expects
}

func (dosato) read(b *pageBuilder) {
	// The groups are the code, the name that it declares or the function that it calls, and a comment.
	statement := regexp.MustCompile(`^((?:make\s+(?:\w+\s+)?(\w+)\s*=|set\s+\w+\s*(?:#|[-+*/%]?=|\+\+|--)|do\s+(\w+)\s*\()(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'|.)*?)\s*(?://\s*(.*))?$`)
	var run dosatoRun
	claimed := -1 // a line of prose that gave the statement above it its value
	for i, line := range b.text.lines {
		line = strings.Trim(line, " \t")
		match := statement.FindStringSubmatch(line)
		if match == nil || slices.Contains(run.names, match[2]) || run.failure != "" {
			run.finish(b)
		}
		if match == nil {
			if isExpectation(line) && i != claimed {
				b.fail(i+1, "this line seems to expect a value, but of no statement that can be read")
			} else if title, ok := strings.CutPrefix(line, "# "); ok {
				b.heading(i+1, 1, title)
			}
			continue
		}
		code, name, function, expected := match[1], match[2], match[3], match[4]
		if run.line == 0 {
			run.line = i + 1
		}
		run.program = append(run.program, code)
		if name != "" {
			run.names = append(run.names, name)
		}
		if i+1 < len(b.text.lines) && expected == "" {
			if said, ok := strings.CutPrefix(b.text.lines[i+1], willPrint); ok && function != "" {
				expected, claimed = strings.TrimSuffix(strings.TrimSpace(said), " to the console."), i+1
			}
		}
		switch failure, fails := strings.CutPrefix(expected, "Error:"); {
		case fails && strings.TrimSpace(failure) == "":
			b.fail(i+1, "the comment does not say which error")
		case fails: // the mark shows that no earlier statement failed instead
			const mark = "(the next statement fails)"
			run.program = slices.Insert(run.program, len(run.program)-1, `do sayln ("`+mark+`")`)
			run.output, run.failure = append(run.output, mark+"\n"), "Error: "+strings.TrimSpace(failure)
		case function != "say" && function != "sayln":
		case expected == "":
			b.fail(i+1, "this statement prints, but no // comment says what")
		case function == "say": // keeps 1 and 23 from passing for 12 and 3
			run.program = append(run.program, "do sayln ()")
			fallthrough
		default:
			run.output = append(run.output, expected+"\n")
		}
	}
	run.finish(b)
}

const willPrint = "This will print "

// isExpectation tells code with a comment from a sentence that mentions //.
func isExpectation(line string) bool {
	code, _, commented := strings.Cut(line, "//")
	words := strings.Fields(code)
	if !commented || len(words) == 0 || strings.HasSuffix(code, ":") { // as in a URL
		return strings.HasPrefix(line, willPrint)
	}
	return len(words) < 3 || words[0] == "do" || strings.ContainsAny(code, "(=#")
}

func (run *dosatoRun) finish(b *pageBuilder) {
	if run.line == 0 {
		return
	}
	// A run that only declares prints nothing, so its status is all it shows.
	e := Example{Line: run.line, Command: scriptCommand("dosato", "example.to", run.program), Expected: strings.Join(run.output, "")}
	if run.failure != "" {
		e.Command += ` || printf '\nexit status %d\n' $?`
		e.Pattern = wholeOutput(regexp.QuoteMeta(strings.TrimLeft(e.Expected, "\n")) + failurePattern(run.failure))
		e.Expected += run.failure + "\n"
	}
	b.example(e)
	*run = dosatoRun{}
}

// failurePattern goes by the exit status, which is the error's number, where
// that is known: interpreters word an error otherwise than the manual does.
func failurePattern(failure string) string {
	message := strings.TrimPrefix(failure, "Error: ")
	if status, known := map[string]string{"index out of bounds": "38", "division by zero": "49"}[strings.ToLower(message)]; known {
		return `(?s:.*)\nexit status ` + status
	}
	return `(?i:` + regexp.QuoteMeta(failure) + `)(?: \(.*)?\n(?s:.*)exit status \d\d?`
}
