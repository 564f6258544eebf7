package paraphrase

import (
	"bufio"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"
)

// A value is an int32, int64, *big.Int, float32, float64, bool, string, symbol,
// *array, *list or assoc, or nil for a slot that was never set.
type value any

type (
	symbol string
	array  struct{ items []value }
	list   struct{ items []value }
	assoc  map[value]value
)

const (
	maxDepth = 1000
	maxSize  = 1 << 24
)

var errTooDeep = fmt.Errorf("the value contains itself, or is nested more than %d deep", maxDepth)

func typeOf(v value) string {
	switch v.(type) {
	case int32:
		return "an int"
	case int64:
		return "a long"
	case *big.Int:
		return "a bigInt"
	case float32:
		return "a float"
	case float64:
		return "a double"
	case bool:
		return "a bool"
	case string:
		return "a string"
	case symbol:
		return "a symbol"
	case *array:
		return "an array"
	case *list:
		return "a list"
	case assoc:
		return "an assoc"
	}
	return "an invalid value"
}

// suffixOf is what the word . adds to show a number's type.
func suffixOf(v value) string {
	return map[string]string{"a long": "L", "a bigInt": "LL", "a float": "f"}[typeOf(v)]
}

// write prints v, which lies inside depth containers.
func write(w *bufio.Writer, v value, depth int) (err error) {
	switch v := v.(type) {
	case nil:
		w.WriteString("(invalid-value)")
	case float32, float64:
		fmt.Fprintf(w, "%f", v)
	case *array:
		fmt.Fprintf(w, "array:(size=%d data=%p)\n", len(v.items), v.items)
		for i := 0; i < len(v.items) && err == nil; i++ {
			fmt.Fprintf(w, "%s[%d]=", strings.Repeat("    ", depth), i)
			err = write(w, v.items[i], depth+1)
			w.WriteByte('\n')
		}
	case *list:
		w.WriteString("( ")
		for i := 0; i < len(v.items) && err == nil; i++ {
			if s, ok := v.items[i].(string); ok {
				w.WriteString(`"` + s + `"`)
			} else {
				err = write(w, v.items[i], depth+1)
			}
			w.WriteByte(' ')
		}
		w.WriteByte(')')
	case assoc:
		return fmt.Errorf("printing an assoc: %w", errBeyond)
	default:
		fmt.Fprint(w, v)
	}
	return err
}

// checkDepth finds a value that contains itself before any of it is printed.
func checkDepth(v value, depth int) error {
	if depth > maxDepth {
		return errTooDeep
	}
	items, _ := itemsOf(v)
	for _, item := range items {
		if err := checkDepth(item, depth+1); err != nil {
			return err
		}
	}
	return nil
}

func itemsOf(v value) ([]value, bool) {
	switch v := v.(type) {
	case *array:
		return v.items, true
	case *list:
		return v.items, true
	}
	return nil, false
}

// clone copies a container and, if deep, those inside it.
func clone(v value, deep bool) value {
	if table, ok := v.(assoc); ok {
		return maps.Clone(table)
	}
	items, ok := itemsOf(v)
	if !ok {
		return v
	}
	items = slices.Clone(items)
	for i := 0; deep && i < len(items); i++ {
		items[i] = clone(items[i], true)
	}
	if _, ok := v.(*array); ok {
		return &array{items}
	}
	return &list{items}
}
