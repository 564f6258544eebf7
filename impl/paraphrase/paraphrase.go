// Package paraphrase interprets the part of Paraphrase, a language like Forth,
// that the array chapter of its manual describes, with the literals,
// arithmetic, printing and stack words around it. It is not the whole language.
package paraphrase

import (
	"bufio"
	"fmt"
	"io"
)

// A machine is the state of one run.
type machine struct {
	stack []value
	out   *bufio.Writer
}

// Run runs a program and returns its exit status. The first error stops it,
// with a message on stderr and status 1.
func Run(source string, stdout, stderr io.Writer) int {
	m := &machine{out: bufio.NewWriter(stdout)}
	err := m.run(newScanner(source))
	flushErr := m.out.Flush()
	if err == nil {
		err = flushErr
	}
	if err != nil {
		fmt.Fprintln(stderr, "error:", err)
		return 1
	}
	return 0
}

func (m *machine) run(s *scanner) error {
	words := dictionary()
	for {
		t, err := s.next()
		if err == io.EOF {
			return nil
		} else if w, isWord := words[t.text]; err == nil && isWord {
			err = m.execute(w)
		} else if err == nil {
			var v value
			v, err = s.literal(t, 0)
			m.push(v)
		}
		if err != nil {
			return fmt.Errorf("line %d: %.40s: %w", t.line, t.text, err)
		}
	}
}

func (m *machine) push(values ...value) { m.stack = append(m.stack, values...) }

// execute hands a word the values that it takes, deepest first.
func (m *machine) execute(w word) error {
	rest := len(m.stack) - w.takes
	if rest < 0 {
		return fmt.Errorf("needs %d on the stack, which has %d", w.takes, len(m.stack))
	}
	args := append([]value(nil), m.stack[rest:]...)
	m.stack = m.stack[:rest+w.keeps]
	return w.run(m, args)
}
