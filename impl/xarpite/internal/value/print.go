package value

import (
	"errors"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// printer writes the string form of a value.
type printer struct {
	Builder
	rt    *Runtime
	hooks bool // objects may override it with &_
	brief bool // it is for a message: run no stream, and stop early
	guard CycleGuard
}

// briefLength is where a value in a message is cut off.
const briefLength = 200

var errEnough = errors.New("enough for a message")

// PlainString is ToText without the &_ hooks.
func (rt *Runtime) PlainString(v Value) (string, error) {
	p := printer{rt: rt}
	err := p.print(v)
	return p.String(), err
}

// Describe shows a value in a message. It runs none of the program's code.
func (rt *Runtime) Describe(v Value) string {
	p := printer{rt: rt, brief: true}
	if p.print(v) != nil || p.Len() > briefLength {
		return strings.ToValidUTF8(p.String()[:min(p.Len(), briefLength)], "") + "..."
	}
	return p.String()
}

// OwnString is the string of an object that does not override &_.
func (rt *Runtime) OwnString(o *Object) (Value, error) {
	p := printer{rt: rt, hooks: true}
	err := p.object(o)
	return p.Value(), err
}

func (p *printer) print(v Value) error {
	if p.brief && p.Len() > briefLength {
		return errEnough
	}
	switch x := v.ref.(type) {
	case intTag:
		return p.Add(strconv.Itoa(int(int32(v.bits))))
	case doubleTag:
		return p.Add(FormatDouble(math.Float64frombits(v.bits)))
	case boolTag:
		return p.Add([...]string{"FALSE", "TRUE"}[v.bits])
	case *String:
		return p.Add(x.text)
	case *big.Int:
		return p.Add(x.String())
	case *Regex:
		return p.Add(x.String())
	case *Promise:
		return p.Add(x.String())
	case *Error:
		return p.Add(x.Message)
	case *Blob:
		return p.list("BLOB.of([", "])", len(x.Bytes), func(i int) Value { return Int(int32(x.Bytes[i])) })
	case *Array:
		return p.guard.Enter(p.rt, v, func() error { return p.list("[", "]", x.Len(), x.At) })
	case *Stream:
		if !p.brief {
			return p.rt.Each(v, p.print)
		}
	case *Object:
		if !p.hooks || x.parent == nil || p.rt.keeps(x, "&_") {
			return p.object(x)
		}
		s, err := p.rt.convertByHook(v, "&_", p.rt.Stringify)
		if err != nil {
			return err
		}
		return p.print(s)
	}
	return p.Add(v.TypeName())
}

func (p *printer) list(opening, closing string, length int, at func(int) Value) error {
	p.bytes = append(p.bytes, opening...)
	for i := range length {
		if i > 0 {
			p.bytes = append(p.bytes, ';')
		}
		if err := p.print(at(i)); err != nil {
			return err
		}
	}
	return p.Add(closing)
}

func (p *printer) object(o *Object) error {
	return p.guard.Enter(p.rt, Of(o), func() error {
		p.bytes = append(p.bytes, '{')
		separator := ""
		for key, v := range o.All() {
			p.bytes = append(append(append(p.bytes, separator...), key...), ':')
			separator = ";"
			if err := p.print(v); err != nil {
				return err
			}
		}
		return p.Add("}")
	})
}

// A CycleGuard stops a walk that has entered a structure containing itself.
type CycleGuard struct {
	depth int
	path  map[Value]bool
}

// Enter runs walk inside container. Shallow walks, which is nearly all of
// them, skip the bookkeeping: a cycle gets deep soon enough.
func (g *CycleGuard) Enter(rt *Runtime, container Value, walk func() error) error {
	const shallow = 16
	g.depth++
	defer func() { g.depth-- }()
	if g.depth <= shallow {
		return walk()
	}
	if g.path[container] {
		return Errorf("this %s contains itself", container.TypeName())
	}
	if g.path == nil {
		g.path = map[Value]bool{}
	}
	g.path[container] = true
	defer delete(g.path, container)
	return rt.Deeper(walk)
}
