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
// Consecutive statements are one example. Declaring a name again starts the next.
type dosato struct{}

func (dosato) extensions() []string { return []string{".txt"} }
func (dosato) programs() []string   { return []string{"dosato"} }

// A dosatoExample is an example whose statements are still being read.
type dosatoExample struct {
	line    int
	program []string // its statements
	names   []string // that they declare
	output  []string
	failure string // the error that its last statement expects
}

func (dosato) read(b *pageBuilder) {
	// The groups are the code, the name that it declares or the function that it calls, and a comment.
	statement := regexp.MustCompile(`^((?:make\s+(?:\w+\s+)?(\w+)\s*=|set\s+\w+\s*(?:#|[-+*/%]?=|\+\+|--)|do\s+(\w+)\s*\()(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'|.)*?)\s*(?://\s*(.*))?$`)
	var current dosatoExample
	consumed := -1 // the index of a line that has been read as the output of the statement above it
	for i, line := range b.text.lines {
		line = strings.Trim(line, " \t")
		match := statement.FindStringSubmatch(line)
		if match == nil || slices.Contains(current.names, match[2]) || current.failure != "" {
			current.finish(b)
		}
		if match == nil {
			if isExpectation(line) && i != consumed {
				b.fail(i+1, "this line seems to expect a value, but of no statement that can be read")
			} else if title, ok := strings.CutPrefix(line, "# "); ok {
				b.heading(i+1, 1, title)
			}
			continue
		}
		code, name, function, expected := match[1], match[2], match[3], match[4]
		if current.line == 0 {
			current.line = i + 1
		}
		current.program = append(current.program, code)
		if name != "" {
			current.names = append(current.names, name)
		}
		if i+1 < len(b.text.lines) && expected == "" {
			if said, ok := strings.CutPrefix(b.text.lines[i+1], willPrint); ok && function != "" {
				expected, consumed = strings.TrimSuffix(strings.TrimSpace(said), " to the console."), i+1
			}
		}
		switch failure, fails := strings.CutPrefix(expected, "Error:"); {
		case fails && strings.TrimSpace(failure) == "":
			b.fail(i+1, "the comment does not say which error")
		case fails: // Printing a line first shows that no earlier statement failed instead.
			const notice = "(the next statement fails)"
			current.program = slices.Insert(current.program, len(current.program)-1, `do sayln ("`+notice+`")`)
			current.output, current.failure = append(current.output, notice+"\n"), "Error: "+strings.TrimSpace(failure)
		case function != "say" && function != "sayln":
		case expected == "":
			b.fail(i+1, "this statement prints, but no // comment says what")
		case function == "say": // Without a line end, the outputs 1 and 23 would pass for 12 and 3.
			current.program = append(current.program, "do sayln ()")
			fallthrough
		default:
			current.output = append(current.output, expected+"\n")
		}
	}
	current.finish(b)
}

const willPrint = "This will print "

// isExpectation reports whether a line seems to state an expected value: it is code
// with a // comment, and not a sentence that mentions //.
func isExpectation(line string) bool {
	code, _, commented := strings.Cut(line, "//")
	words := strings.Fields(code)
	if !commented || len(words) == 0 || strings.HasSuffix(code, ":") { // as in a URL
		return strings.HasPrefix(line, willPrint)
	}
	const shortestSentence = 3 // words
	return len(words) < shortestSentence || words[0] == "do" || strings.ContainsAny(code, "(=#")
}

// finish adds the example to the page, if it has a statement, and starts a new one.
func (current *dosatoExample) finish(b *pageBuilder) {
	if current.line == 0 {
		return
	}
	// An example that only declares names prints nothing, and is judged by its exit status.
	e := Example{Line: current.line, Command: scriptCommand("dosato", "example.to", current.program), Expected: strings.Join(current.output, "")}
	if current.failure != "" {
		e.Command += ` || printf '\nexit status %d\n' $?`
		e.Pattern = wholeOutput(regexp.QuoteMeta(strings.TrimLeft(e.Expected, "\n")) + failurePattern(current.failure))
		e.Expected += current.failure + "\n"
	}
	b.example(e)
	*current = dosatoExample{}
}

// failurePattern matches the output of a statement that fails. Interpreters word
// errors differently from the manual, so where the error's number is known, the
// pattern checks only that, which is the exit status.
func failurePattern(failure string) string {
	message := strings.TrimPrefix(failure, "Error: ")
	if status, known := map[string]string{"index out of bounds": "38", "division by zero": "49"}[strings.ToLower(message)]; known {
		return `(?s:.*)\nexit status ` + status
	}
	return `(?i:` + regexp.QuoteMeta(failure) + `)(?: \(.*)?\n(?s:.*)exit status \d\d?`
}
