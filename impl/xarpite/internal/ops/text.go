package ops

import (
	"errors"
	"strconv"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/output"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// ToString is &v.
//
// Spec: string.md#stringification
func (rt *Runtime) ToString(v Value) (Value, error) {
	if v.Class() == value.StringClass {
		return v, nil
	}
	text, err := rt.TextOf(v)
	return value.Text(text), err
}

// TextOf is &v as WTF-8.
func (rt *Runtime) TextOf(v Value) (string, error) { return rt.text(v, withHooks) }

// TextWithoutHooks is TextOf as if no object or stream had a &_ hook.
func (rt *Runtime) TextWithoutHooks(v Value) (string, error) { return rt.text(v, withoutHooks) }

// TextOfEntries is OBJECT's own &_: it skips o's hook, but not those of its values.
func (rt *Runtime) TextOfEntries(o *value.Object) (string, error) {
	p := printer{rt: rt, style: withHooks}
	err := p.object(o)
	return p.String(), err
}

// TextForMessage runs none of the program's code, and cuts a long value short.
func (rt *Runtime) TextForMessage(v Value) string {
	text, err := rt.text(v, forMessage)
	if err != nil || len(text) > messageLength {
		return strings.ToValidUTF8(text[:min(len(text), messageLength)], "") + "..."
	}
	return text
}

// Print writes each item of v on a line of its own.
//
// Spec: io.md#out-o-and-outl
func (rt *Runtime) Print(channel output.Channel, v Value) error {
	if channel == output.Stderr {
		rt.Scheduler.NoteOtherCoroutines()
	}
	return rt.Each(v, func(item Value) error {
		text, err := rt.TextOf(item)
		if err != nil {
			return err
		}
		if err := rt.Scheduler.Charge(len(text)); err != nil {
			return err
		}
		return rt.Output.WriteLine(channel, rt.ToUTF8(text))
	})
}

type style uint8

const (
	withHooks style = iota
	withoutHooks
	forMessage // no hooks, no streams, and no more than messageLength
)

const messageLength = 200

var errMessageFull = errors.New("the message is long enough")

func (rt *Runtime) text(v Value, style style) (string, error) {
	if text, ok := rt.scalarText(v); ok {
		return text, nil
	}
	p := printer{rt: rt, style: style, guard: CycleGuard{forMessage: style == forMessage}}
	err := p.print(v)
	return p.String(), err
}

// scalarText returns the text of a value that holds no others.
func (rt *Runtime) scalarText(v Value) (string, bool) {
	switch v.Class() {
	case value.StringClass:
		return v.AsText()
	case value.IntClass:
		n, _ := v.AsInt()
		return strconv.Itoa(int(n)), true
	case value.DoubleClass:
		x, _ := v.AsDouble()
		return rt.FormatDouble(x), true
	case value.BooleanClass:
		if b, _ := v.AsBool(); b {
			return "TRUE", true
		}
		return "FALSE", true
	case value.BigClass:
		return v.Big().String(), true
	case value.RegexClass:
		return v.Regex().String(), true
	case value.NullClass:
		return "NULL", true
	}
	return "", false
}

// unspecifiedText returns the text of a value for which the language leaves it open.
func unspecifiedText(v Value) string {
	switch v.Class() {
	case value.PromiseClass:
		return v.Promise().String()
	case value.ErrorClass:
		return v.NativeError().Message
	}
	return v.TypeName()
}

// streamName names a stream without reading it. Each stream gets a number, so
// that two of them are different keys, as on the native and JVM engines.
func (rt *Runtime) streamName(s *value.Stream) string {
	number, _ := rt.namedStreams.Number(s.Value())
	return "STREAM@" + strconv.Itoa(number)
}

// A printer builds the text of a value that holds others.
type printer struct {
	value.Builder
	rt    *Runtime
	style style
	guard CycleGuard
}

func (p *printer) print(v Value) error {
	if p.style == forMessage && p.Len() > messageLength {
		return errMessageFull
	}
	switch v.Class() {
	case value.BlobClass:
		if p.style == withoutHooks { // Spec: object.md#literals
			p.rt.Scheduler.Unspecified()
		}
		bytes := v.Blob().Bytes
		return p.list("BLOB.of([", "])", len(bytes), func(i int) Value { return value.Int(int32(bytes[i])) })
	case value.ArrayClass:
		a := v.Array()
		resizes := a.Resizes()
		err := p.guard.Enter(p.rt, v, func() error { return p.list("[", "]", a.Len(), a.At) })
		p.rt.noteResize(a, resizes) // the &_ hook of an element can resize it
		return err
	case value.StreamClass:
		if p.style == forMessage {
			return p.Add(v.TypeName())
		}
		if p.style == withoutHooks { // Spec: object.md#literals
			p.rt.Scheduler.Unspecified()
			return p.Add(p.rt.streamName(v.Stream()))
		}
		return p.rt.Each(v, p.print)
	case value.ObjectClass:
		o := v.Object()
		if p.style != withHooks || p.rt.inheritsPlain(o, "&_") {
			return p.object(o)
		}
		s, err := p.rt.convertByHook(v, "&_", (*Runtime).ToString)
		if err != nil {
			return err
		}
		return p.print(s)
	case value.FunctionClass, value.PromiseClass, value.ErrorClass:
		if p.style != forMessage {
			p.rt.Scheduler.Unspecified()
		}
		return p.Add(unspecifiedText(v))
	}
	text, _ := p.rt.scalarText(v)
	if err := p.rt.Scheduler.Charge(len(text)); err != nil {
		return err
	}
	return p.Add(text)
}

func (p *printer) list(opening, closing string, length int, at func(int) Value) error {
	p.AddMark(opening)
	for i := range length {
		if i != 0 {
			p.AddMark(";")
		}
		if err := p.print(at(i)); err != nil {
			return err
		}
	}
	return p.Add(closing)
}

func (p *printer) object(o *value.Object) error {
	return p.guard.Enter(p.rt, o.Value(), func() error {
		p.AddMark("{")
		separator := ""
		for key, v := range o.All() {
			p.AddMark(separator + key + ":")
			separator = ";"
			if err := p.print(v); err != nil {
				return err
			}
		}
		return p.Add("}")
	})
}
