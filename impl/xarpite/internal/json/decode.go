// Package json converts between Xarpite values and JSON. encoding/json would
// lose what the language keeps: key order, lone surrogates and the difference
// between 1 and 1.0.
//
// Decode reads one document and Encode writes one. For JSON Lines, a Joiner
// finds where each document ends.
package json

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// MaxNesting bounds the depth of a document that is read.
const MaxNesting = 10_000

// portableNesting is the depth that every official engine can read and write.
//
// Spec: json.md#jsond-and-
const portableNesting = 100

type decoder struct {
	rt      *ops.Runtime
	text    string
	pos     int
	depth   int
	badWord error // the first bare word that is no number; an error of structure comes before it
}

// Decode reads a text that is exactly one JSON value.
func Decode(rt *ops.Runtime, text string) (value.Value, error) {
	d := decoder{rt: rt, text: text}
	v, err := d.value()
	if err == nil && d.peek() != end {
		err = d.expected("the end of the text")
	}
	return v, cmp.Or(err, d.badWord)
}

// DecodeValue is Decode for the string form of any value: the $* operator.
func DecodeValue(rt *ops.Runtime, v value.Value) (value.Value, error) {
	text, err := rt.TextOf(v)
	if err != nil {
		return value.Null, err
	}
	return Decode(rt, text)
}

// end is what peek returns after the last byte.
const end = -1

// peek skips white space and returns the next byte.
func (d *decoder) peek() int {
	for ; d.pos < len(d.text); d.pos++ {
		if c := d.text[d.pos]; c != ' ' && c != '\n' && c != '\t' && c != '\r' {
			return int(c)
		}
	}
	return end
}

// accept skips the next byte after white space if it is c.
func (d *decoder) accept(c byte) bool {
	found := d.peek() == int(c)
	if found {
		d.pos++
	}
	return found
}

func (d *decoder) expected(what string) error {
	found := "the end of the text"
	if d.pos < len(d.text) {
		found = fmt.Sprintf("%.20q", d.text[d.pos:])
	}
	return value.Throwf("Invalid JSON: expected %s at offset %d, found %s", what, wtf8.Len(d.text[:d.pos]), found)
}

func (d *decoder) value() (v value.Value, err error) {
	switch c := d.peek(); c {
	case '"':
		s, err := d.string()
		return value.Text(s), err
	case '[', '{':
		d.depth++
		if d.depth > portableNesting {
			d.rt.Scheduler.Unspecified()
		}
		if d.depth > MaxNesting {
			return v, value.Errorf("JSON is nested more than %d deep", MaxNesting)
		}
		d.pos++
		if c == '[' {
			v, err = d.array()
		} else {
			v, err = d.object()
		}
		d.depth--
		return v, err
	}
	return d.word()
}

// word reads null, a boolean, or a number in any form that the + operator takes.
func (d *decoder) word() (value.Value, error) {
	start := d.pos
	for d.pos < len(d.text) && !endsWord(d.text[d.pos]) {
		d.pos++
	}
	switch word := d.text[start:d.pos]; word {
	case "":
		return value.Null, d.expected("a value")
	case "null":
		return value.Null, nil
	case "true", "false":
		return value.Bool(word == "true"), nil
	default:
		n, err := d.rt.ParseNumber(word)
		if err != nil && d.badWord == nil {
			d.badWord = value.Errorf("invalid JSON at offset %d: %v", wtf8.Len(d.text[:start]), err)
		}
		return n, nil
	}
}

func endsWord(c byte) bool {
	return c <= ' ' || c == ',' || c == ':' || c == '"' || c == '\\' || c == '[' || c == ']' || c == '{' || c == '}'
}

func (d *decoder) array() (value.Value, error) {
	array := value.MakeArray(0)
	for more := !d.accept(']'); more; {
		item, err := d.value()
		if err == nil {
			err = array.Push(item)
		}
		if err != nil {
			return value.Null, err
		}
		more = d.accept(',')
		if !more && !d.accept(']') {
			return value.Null, d.expected(", or ]")
		}
	}
	return array.Value(), nil
}

// usualKeys is the room that a new object starts with.
const usualKeys = 4

func (d *decoder) object() (value.Value, error) {
	object := d.rt.NewObject(usualKeys)
	for more := !d.accept('}'); more; {
		if d.peek() != '"' {
			return value.Null, d.expected("a key in quotes")
		}
		key, err := d.string()
		if err != nil {
			return value.Null, err
		}
		if !d.accept(':') {
			return value.Null, d.expected(":")
		}
		v, err := d.value()
		if err != nil {
			return value.Null, err
		}
		object.Set(key, v)
		more = d.accept(',')
		if !more && !d.accept('}') {
			return value.Null, d.expected(", or }")
		}
	}
	return object.Value(), nil
}

// string reads a quoted string. The result shares the text's memory unless it has an escape.
func (d *decoder) string() (string, error) {
	d.pos++
	var unescaped []byte
	for start := d.pos; d.pos < len(d.text); {
		switch d.text[d.pos] {
		case '"':
			s := d.text[start:d.pos]
			d.pos++
			if unescaped != nil {
				s = string(wtf8.Append(unescaped, s))
			}
			return s, nil
		case '\\':
			unescaped = wtf8.Append(unescaped, d.text[start:d.pos])
			r, size := escape(d.text[d.pos:])
			if size == 0 {
				return "", d.expected("an escape")
			}
			unescaped = wtf8.AppendRune(unescaped, r)
			d.pos += size
			start = d.pos
		default:
			d.pos++
		}
	}
	return "", d.expected(`a closing "`)
}

// The letters of the short escapes, and what each stands for.
const escapeLetters, escapedBytes = `"\bfnrt/`, "\"\\\b\f\n\r\t/"

// escape reads the escape that s starts with; its size is 0 if it is not one.
func escape(s string) (r rune, size int) {
	const unicodeSize = len(`\u0000`)
	if len(s) >= unicodeSize && s[1] == 'u' {
		if code, err := strconv.ParseUint(s[2:unicodeSize], 16, 16); err == nil {
			return rune(code), unicodeSize
		}
	} else if len(s) >= 2 {
		if i := strings.IndexByte(escapeLetters, s[1]); i >= 0 {
			return rune(escapedBytes[i]), 2
		}
	}
	return 0, 0
}
