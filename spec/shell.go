package spec

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"

	"mvdan.cc/sh/v3/syntax"
)

// commandFeed gives the shell's parser one line at a time, and ends at the first
// prompt or output line that it finds the parser at rest for.
type commandFeed struct {
	parser  *syntax.Parser
	command []byte
	unread  int // bytes at the end of command
	rest    []fenceLine
	crossed bool // a prompt or an output line has become part of the command
}

var (
	errCommandTooLong = fmt.Errorf("the command is longer than the limit of %d KiB", maxCommandSize>>10)
	errCommandTooDeep = errors.New("the command is nested thousands deep")
)

func (f *commandFeed) Read(p []byte) (int, error) {
	if f.unread == 0 {
		if len(f.rest) == 0 {
			return 0, io.EOF
		}
		if isMarked(f.rest[0]) {
			if !f.parser.Incomplete() {
				return 0, io.EOF
			}
			f.crossed = true
		}
		f.add(f.rest[0].text)
		f.rest = f.rest[1:]
	}
	if len(f.command) > maxCommandSize {
		return 0, errCommandTooLong
	}
	// The parser recurses without a limit, and only its stack tells how deep.
	if len(f.command) > len(p) && runtime.Callers(maxShellFrames, make([]uintptr, 1)) > 0 {
		return 0, errCommandTooDeep
	}
	n := copy(p, f.command[len(f.command)-f.unread:])
	f.unread -= n
	return n, nil
}

func (f *commandFeed) add(line string) {
	f.command, f.unread = append(append(f.command, line...), '\n'), len(line)+1
}

func isMarked(line fenceLine) bool {
	kind, _ := classify(line.text)
	return kind != plainLine && kind != blankLine
}

// readCommand returns the command that starts with first, and how many of the
// following lines belong to it.
func readCommand(first string, following []fenceLine) (command string, count int, err error) {
	feed := &commandFeed{parser: syntax.NewParser(), rest: following}
	feed.add(first)
	for _, err = range feed.parser.StmtsSeq(feed) {
	}
	switch {
	case errors.Is(err, errCommandTooLong), errors.Is(err, errCommandTooDeep):
		feed.rest = nil
	case err != nil && (feed.crossed || syntax.IsIncomplete(err)):
		_, cause, _ := strings.Cut(err.Error(), ": ") // drops the position within the command
		err = fmt.Errorf("the command never ends: %s", cause)
	case err != nil:
		// Whether this is valid is for bash to say; it ends where any command would.
		for err = nil; len(feed.rest) > 0 && !isMarked(feed.rest[0]); feed.rest = feed.rest[1:] {
			feed.add(feed.rest[0].text)
		}
	}
	lines := strings.Split(string(feed.command), "\n")
	for len(lines) > 1 && strings.TrimSpace(lines[len(lines)-1]) == "" {
		lines = lines[:len(lines)-1]
	}
	if last := len(lines) - 1; err == nil && last > 0 && isMarked(fenceLine{text: lines[last]}) {
		// Such a line must close something. If it does not, a backslash has pulled it in.
		if _, open := syntax.NewParser().Parse(strings.NewReader(strings.Join(lines[:last], "\n")), ""); open == nil {
			err = errors.New(`the command ends in \, which would swallow the line after it`)
		}
	}
	return strings.Join(lines, "\n"), len(following) - len(feed.rest), err
}

// Invocations returns the command lines, within the example, of the programs
// with the given names. Whatever only running could tell is left out of a word.
func (e Example) Invocations(programs ...string) (argvs [][]string) {
	file, err := syntax.NewParser().Parse(strings.NewReader(e.Command), "")
	if err != nil {
		return nil
	}
	for n := range syntax.Preorder(file) {
		if call, ok := n.(*syntax.CallExpr); ok && len(call.Args) > 0 && slices.Contains(programs, call.Args[0].Lit()) {
			var argv []string
			for _, word := range call.Args {
				argv = append(argv, unquote(word.Parts))
			}
			argvs = append(argvs, argv)
		}
	}
	return argvs
}

func unquote(parts []syntax.WordPart) string {
	var word strings.Builder
	for _, part := range parts {
		switch part := part.(type) {
		case *syntax.Lit:
			word.WriteString(strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\'`, `'`, `\$`, `$`, "\\`", "`").Replace(part.Value))
		case *syntax.SglQuoted:
			word.WriteString(part.Value)
		case *syntax.DblQuoted:
			word.WriteString(unquote(part.Parts))
		}
	}
	return word.String()
}
