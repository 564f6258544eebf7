// Package dosato interprets the part of Dosato that the array chapter of its
// manual describes, with the literals, arithmetic, printing and variables
// around it. It is not the whole language.
package dosato

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

// An errorCode is the number of an error, and the exit status that it causes.
type errorCode int

const (
	beyondChapter    errorCode = 1 // ours: real Dosato, but not covered here
	unexpectedToken  errorCode = 8
	emptyExpression  errorCode = 16
	unknownName      errorCode = 34
	declaredTwice    errorCode = 35
	notAnArray       errorCode = 36
	outOfBounds      errorCode = 38
	notConvertible   errorCode = 45
	noStepOperator   errorCode = 46
	noBinaryOperator errorCode = 47
	noUnaryOperator  errorCode = 48
	divisionByZero   errorCode = 49
)

// A fault is panicked with, and Run recovers it.
type fault struct {
	code    errorCode
	offset  int
	message string
}

func (t token) fault(code errorCode, format string, args ...any) fault {
	return fault{code, t.offset, fmt.Sprintf(format, args...)}
}

func (t token) beyond(what string) fault {
	return t.fault(beyondChapter, "%s is beyond the array chapter, which is all that this interpreter covers", what)
}

// A machine is the state of one run.
type machine struct {
	variables map[string]*variable
	out       *bufio.Writer
}

type variable struct {
	typeName string
	value    value
}

// Run runs a program and returns its exit status. As in Dosato, an error goes
// to stdout, its number is the status, and after a syntax error nothing runs.
func Run(source string, stdout io.Writer) (status int) {
	m := &machine{map[string]*variable{}, bufio.NewWriter(stdout)}
	defer func() {
		switch f := recover().(type) {
		case nil:
		case fault:
			f.report(m.out, source)
			status = int(f.code)
		default:
			panic(f)
		}
		if m.out.Flush() != nil {
			status = 1
		}
	}()
	for _, statement := range (&parser{tokens: scan(source)}).program() {
		statement(m)
	}
	return 0
}

func (f fault) report(w io.Writer, source string) {
	start := strings.LastIndexByte(source[:f.offset], '\n') + 1
	line, _, _ := strings.Cut(source[start:], "\n")
	column := len([]rune(source[start:f.offset]))
	fmt.Fprintf(w, "Error: %s (E%d) at line %d, column %d\n%s\n%*s^\n",
		f.message, f.code, 1+strings.Count(source[:start], "\n"), column+1, strings.TrimSuffix(line, "\r"), column, "")
}
