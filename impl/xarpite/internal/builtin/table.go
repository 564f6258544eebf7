// Package builtin holds the constants, functions and methods that a script
// starts with. Each is one row of a table, in the file of its chapter.
package builtin

import (
	"errors"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

type (
	Value = value.Value
	Yield = value.Yield
)

var null Value

type (
	// A function gets its arguments evaluated, and as many as its row allows.
	function func(e *env, args []Value) (Value, error)
	// A deferred function evaluates its arguments itself.
	deferred func(e *env, args []value.Formula) (Value, error)
	// A constant is made when a script first names it.
	constant func(e *env) Value
	// A computed constant is evaluated whenever a script reads it.
	computed func(e *env) (Value, error)
)

// A row is one builtin.
type row struct {
	// names are its name and aliases, separated by spaces. "STRING::take" is a
	// method, "BLOB.of" a property of a class and "::UC" an extension method.
	names string
	// signature is the usage message without the name; | separates several forms.
	signature string
	min, max  int // arguments, not counting a method's receiver
	body      any // a function, deferred, constant or computed

	onlyAPI int         // the one API version that has it, or 0 for all
	extends value.Class // the receiver of an extension method
	network bool        // it cannot be used without a network
}

const many = math.MaxInt

func fn(names, signature string, min, max int, body function) row {
	return row{names: names, signature: signature, min: min, max: max, body: body}
}

func lazyFn(names, signature string, min, max int, body deferred) row {
	return row{names: names, signature: signature, min: min, max: max, body: body}
}

func fixed(names string, v Value) row {
	return made(names, func(*env) Value { return v })
}

func made(names string, body constant) row { return row{names: names, body: body} }

func (r row) inAPI(version int) row {
	r.onlyAPI = version
	return r
}

func (r row) extending(class value.Class) row {
	r.extends = class
	return r
}

func (r row) overNetwork() row {
	r.network = true
	return r
}

// table yields each name of each row.
func table() iter.Seq2[string, *row] {
	chapters := [][]row{
		classConstants(), classRows(), objectRows(), arrayRows(), stringRows(), textRows(), charCodeRows(), regexRows(), mathRows(),
		streamRows(), sliceRows(), reduceRows(), orderRows(), functionRows(), coroutineRows(),
		blobRows(), encodingRows(), jsonRows(), csvRows(),
		consoleRows(), fileRows(), environmentRows(), processRows(), moduleRows(), fetchRows(),
	}
	return func(yield func(string, *row) bool) {
		for _, rows := range chapters {
			for i := range rows {
				for name := range strings.SplitSeq(rows[i].names, " ") {
					if !yield(name, &rows[i]) {
						return
					}
				}
			}
		}
	}
}

// An Entry describes one name of a builtin.
type Entry struct {
	Name    string
	Network bool
}

// Entries lists the builtins of every API version.
func Entries() []Entry {
	var entries []Entry
	for name, r := range table() {
		if entry := (Entry{name, r.network}); !slices.Contains(entries, entry) {
			entries = append(entries, entry)
		}
	}
	return entries
}

// errUsage is returned by a builtin to throw its row's usage message.
var errUsage = errors.New("usage")

func (r *row) usage(name string) string {
	if strings.HasPrefix(name, "::") {
		name = r.extends.String() + name
	}
	start := strings.IndexByte(r.signature, '(')
	name = r.signature[:start] + name
	forms := strings.Split(r.signature[start:], " | (")
	if len(forms) == 1 {
		return "Usage: " + name + forms[0]
	}
	return "Usage:\n  " + name + strings.Join(forms, "\n  "+name+"(")
}

// instantiate makes the value that one of the row's names stands for.
func (r *row) instantiate(e *env, name string) value.Formula {
	switch body := r.body.(type) {
	case constant:
		return value.Formula{Value: body(e)}
	case computed:
		return value.Formula{Code: func(*value.Frame) (Value, error) { return body(e) }}
	case deferred:
		return value.Formula{Value: value.NewDeferred(checked(r, e, name, body))}
	}
	f := value.NewNative(checked(r, e, name, r.body.(function)))
	if strings.HasPrefix(name, "::") {
		f = value.NewArray(value.NewArray(value.Of(e.Classes[r.extends]), f))
	}
	return value.Formula{Value: f}
}

// checked wraps a body in the check of its argument count.
func checked[Arg any](r *row, e *env, name string, body func(*env, []Arg) (Value, error)) func([]Arg) (Value, error) {
	receivers := min(1, strings.Count(name, "::"))
	return func(args []Arg) (v Value, err error) {
		if n := len(args) - receivers; n < r.min || n > r.max {
			err = errUsage
		} else {
			v, err = body(e, args)
		}
		switch {
		case err != errUsage:
			return v, err
		case strings.HasPrefix(name, "STRING::") || strings.HasPrefix(name, "ARRAY::"):
			// These two classes refuse with a native error; all else throws a string.
			return null, value.Errorf("%s", r.usage(name))
		}
		return null, value.Throwf("%s", r.usage(name))
	}
}
