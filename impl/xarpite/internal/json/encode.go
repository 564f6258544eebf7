package json

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// A Layout says how JSON is spaced. The zero Layout is compact.
type Layout struct {
	Indented bool
	Indent   string
}

// DefaultLayout is that of $& and JSON in an API version.
func DefaultLayout(apiVersion int) Layout { return Layout{apiVersion >= 5, "  "} }

type encoder struct {
	Layout
	rt    *ops.Runtime
	bytes []byte
	depth int
	guard ops.CycleGuard

	notFinite error // for the first such number; any other error comes before it
}

// Encode returns the JSON text of v.
func Encode(rt *ops.Runtime, v value.Value, layout Layout) (value.Value, error) {
	e := encoder{Layout: layout, rt: rt, bytes: make([]byte, 0, 64)}
	if err := e.value(v); err != nil {
		return value.Null, err
	}
	if strings.Trim(layout.Indent, " \t\r\n") != "" {
		return value.Null, value.Errorf("an indent must be white space, not %.40q", layout.Indent)
	}
	return value.Text(string(e.bytes)), e.notFinite
}

func (e *encoder) value(v value.Value) error {
	if len(e.bytes) > value.MaxBytes {
		return value.TooLong()
	}
	switch v.Class() {
	case value.NullClass:
		e.bytes = append(e.bytes, "null"...)
	case value.StringClass:
		e.string(value.String(v).Text())
	case value.ArrayClass:
		return e.container(v, "[]", func() error {
			for _, item := range v.Array().Items() {
				if err := e.member(item); err != nil {
					return err
				}
			}
			return nil
		})
	case value.ObjectClass:
		return e.container(v, "{}", func() error {
			for key, item := range v.Object().All() {
				if err := e.member(item, key); err != nil {
					return err
				}
			}
			return nil
		})
	case value.StreamClass:
		return value.Errorf("a stream has no JSON form; put it in an array, or use JSONL")
	default:
		return e.scalar(v)
	}
	return nil
}

func (e *encoder) scalar(v value.Value) error {
	if b, ok := v.AsBool(); ok {
		e.bytes = strconv.AppendBool(e.bytes, b)
		return nil
	}
	if _, ok := v.AsNumber(); !ok {
		return e.rt.MethodNotFound(v, "$&_")
	}
	text, err := e.rt.TextOf(v)
	if x, ok := v.AsDouble(); ok && (math.IsNaN(x) || math.IsInf(x, 0)) && e.notFinite == nil {
		e.notFinite = value.Throwf("Failed to encode to JSON: %s is not a finite number", text)
	}
	e.bytes = append(e.bytes, text...)
	return err
}

func (e *encoder) container(v value.Value, brackets string, members func() error) error {
	e.bytes = append(e.bytes, brackets[0])
	start := len(e.bytes)
	e.depth++
	if e.depth > portableNesting {
		e.rt.Scheduler.Unspecified()
	}
	err := e.guard.Enter(e.rt, v, members)
	e.depth--
	if len(e.bytes) > start && err == nil {
		e.bytes = e.bytes[:len(e.bytes)-1] // the last member's comma
		err = e.newLine()
	}
	e.bytes = append(e.bytes, brackets[1])
	return err
}

// member writes an element or a value, after its key if it has one, and a comma.
func (e *encoder) member(v value.Value, key ...string) error {
	if err := e.newLine(); err != nil {
		return err
	}
	for _, key := range key {
		e.string(key)
		e.bytes = append(e.bytes, ':')
		if e.Indented {
			e.bytes = append(e.bytes, ' ')
		}
	}
	err := e.value(v)
	e.bytes = append(e.bytes, ',')
	return err
}

func (e *encoder) newLine() error {
	if !e.Indented {
		return nil
	}
	size := int64(e.depth) * int64(len(e.Indent))
	if int64(len(e.bytes))+size > value.MaxBytes {
		return value.TooLong()
	}
	if err := e.rt.Scheduler.Charge(int(size)); err != nil {
		return err
	}
	e.bytes = append(e.bytes, '\n')
	for range e.depth {
		e.bytes = append(e.bytes, e.Indent...)
	}
	return nil
}

func (e *encoder) string(s string) {
	e.bytes = append(e.bytes, '"')
	for i := range len(s) {
		c := s[i]
		if c >= ' ' && c != '"' && c != '\\' {
			e.bytes = append(e.bytes, c)
		} else if short := strings.IndexByte(escapedBytes, c); short >= 0 {
			e.bytes = append(e.bytes, '\\', escapeLetters[short])
		} else {
			e.bytes = fmt.Appendf(e.bytes, `\u%04x`, c)
		}
	}
	e.bytes = append(e.bytes, '"')
}
