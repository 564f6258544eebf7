package spec

import (
	"cmp"
	"html"
	"regexp"
	"strings"
)

// paraphrase reads the transcripts of Paraphrase's manual:
//
//	<[code-begin]>
//	&gt; 2 3 + .
//	&nbsp; 5 ok.
//	<[code-end]>
//
// A block is one example, as its lines share a stack. It runs as a file, where
// the interpreter prints no "ok.", so the program prints its own after each line:
// that ties every output to the line that made it.
type paraphrase struct{}

func (paraphrase) extensions() []string { return []string{".txt"} }
func (paraphrase) programs() []string   { return []string{"paraphrase"} }

func (d paraphrase) read(b *pageBuilder) {
	const begin, end = "<[code-begin]>", "<[code-end]>"
	opened := 0 // the line of the open block
	for i, line := range b.text.lines {
		line = strings.TrimSpace(line)
		title := strings.TrimLeft(line, "#")
		switch {
		case line == begin && opened > 0:
			b.fail(opened, "this block is not closed before line %d", i+1)
			fallthrough
		case line == begin:
			opened = i + 1
		case line == end && opened > 0:
			d.block(b, opened, b.text.lines[opened:i])
			opened = 0
		case strings.Contains(line, begin) || strings.Contains(line, end):
			b.fail(i+1, "%s and %s must pair up, each on a line of its own", begin, end)
		case opened == 0 && title != line && strings.HasPrefix(title, " "):
			b.heading(i+1, len(line)-len(title), strings.TrimSpace(title))
		}
	}
	if opened > 0 {
		b.fail(opened, "this block is never closed")
	}
}

func (d paraphrase) block(b *pageBuilder, opened int, lines []string) {
	var example Example
	var program []string
	var answers [][]string // the words after each line
	for i, line := range lines {
		line = strings.TrimSpace(html.UnescapeString(line))
		if input, ok := strings.CutPrefix(line, ">"); ok {
			program, answers = append(program, strings.TrimSpace(input), `"ok." .cr`), append(answers, nil)
			example.Line = cmp.Or(example.Line, opened+i+1)
		} else if program != nil {
			answers[len(answers)-1] = append(answers[len(answers)-1], strings.Fields(line)...)
		} else if line != "" {
			b.fail(opened+i+1, "output comes before any line with the prompt &gt;")
			return
		}
	}
	if program == nil {
		b.fail(opened, "this block has no example")
		return
	}
	example.Command = scriptCommand("paraphrase", "example.pp", program)
	for _, words := range answers {
		example.Expected += strings.TrimSuffix(" "+strings.Join(words, " "), " ok.")
		example.Expected = strings.TrimSuffix(example.Expected, " ") + " ok.\n"
	}
	example.Pattern = d.pattern(example.Expected)
	b.example(example)
}

// pattern matches expected with any amount of white space and any address for an
// array. Words that the page separates must stay separate: "1 2" does not match "12".
func (paraphrase) pattern(expected string) string {
	pattern := regexp.QuoteMeta(strings.Join(strings.Fields(expected), " "))
	header := regexp.MustCompile(`array[ :]\\\(size=(\d+) data=0x[0-9a-f]+\\\)`)
	pattern = header.ReplaceAllString(pattern, `array[\s:]\(size=$1 data=0x[0-9a-f]+\)`)
	pattern = regexp.MustCompile(`(\\\[\d+\\\]=) ?`).ReplaceAllString(pattern, `$1\s*`)
	return wholeOutput(`\s*` + strings.ReplaceAll(pattern, " ", `\s+`))
}
