package paraphrase

import (
	"fmt"
	"math/big"
	"slices"
)

// A word is given the top takes values, of which the deepest keeps stay on the stack.
type word struct {
	takes, keeps int
	run          func(m *machine, args []value) error
}

func dictionary() map[string]word {
	words := map[string]word{
		"dup": shuffle(1, 0, 0), "drop": shuffle(1), "swap": shuffle(2, 1, 0),
		"over": shuffle(2, 0, 1, 0), "rot": shuffle(3, 1, 2, 0),
		"depth": {0, 0, func(m *machine, _ []value) error { m.push(int32(len(m.stack))); return nil }},
		"clear": {0, 0, func(m *machine, _ []value) error { m.stack = nil; return nil }},

		".": {1, 0, show("")}, "@.": {1, 1, show("")}, ".cr": {1, 0, show("\n")},
		"cr":    {0, 0, func(m *machine, _ []value) error { return m.out.WriteByte('\n') }},
		"write": {1, 0, func(m *machine, args []value) error { return m.print(args[0], "", "") }},

		"new-array":      function(1, 0, func(args []value) (value, error) { return newArray(args[0], nil) }),
		"new-array-with": function(2, 0, func(args []value) (value, error) { return newArray(args[0], args[1]) }),
		"new-assoc":      function(0, 0, func([]value) (value, error) { return assoc{}, nil }),
		"size":           function(1, 0, size), "@size": function(1, 1, size),
		"get": function(2, 0, get), "@get": function(2, 1, get),
		"last": function(1, 0, last), "@last": function(1, 1, last),
		"set": {3, 0, set}, "@set": {3, 1, set},
		"@valid-index?": function(2, 2, validIndex),
		"clone":         function(1, 1, func(args []value) (value, error) { return clone(args[0], false), nil }),
		"full-clone":    function(1, 1, fullClone),
	}
	for _, op := range []string{"+", "-", "*", "/", "%", "<", ">", "<=", ">=", "==", "!="} {
		words[op] = function(2, 0, func(args []value) (value, error) { return operate(op, args[0], args[1]) })
	}
	return words
}

// shuffle makes a word that pushes back its arguments in the given order.
func shuffle(takes int, order ...int) word {
	return word{takes, 0, func(m *machine, args []value) error {
		for _, i := range order {
			m.push(args[i])
		}
		return nil
	}}
}

// function makes a word that pushes one result.
func function(takes, keeps int, f func(args []value) (value, error)) word {
	return word{takes, keeps, func(m *machine, args []value) error {
		v, err := f(args)
		m.push(v)
		return err
	}}
}

func show(end string) func(*machine, []value) error {
	return func(m *machine, args []value) error { return m.print(args[0], " ", suffixOf(args[0])+end) }
}

func (m *machine) print(v value, before, after string) error {
	if err := checkDepth(v, 0); err != nil {
		return err
	}
	m.out.WriteString(before)
	err := write(m.out, v, 0)
	m.out.WriteString(after)
	return err
}

func expected(what string, got value) error {
	return fmt.Errorf("expected %s, got %s", what, typeOf(got))
}

func newArray(size, fill value) (value, error) {
	n, ok := size.(int32)
	if !ok {
		return nil, expected("an int as the size", size)
	}
	if n <= 0 || n > maxSize {
		return nil, fmt.Errorf("the size must be from 1 to %d, not %d", maxSize, n)
	}
	return &array{slices.Repeat([]value{fill}, int(n))}, nil
}

func size(args []value) (value, error) {
	switch v := args[0].(type) {
	case string:
		return int32(len(v)), nil
	case symbol:
		return int32(len(v)), nil
	case assoc:
		return int32(len(v)), nil
	}
	items, ok := itemsOf(args[0])
	if !ok {
		return nil, expected("an array, a list, an assoc, a string or a symbol", args[0])
	}
	return int32(len(items)), nil
}

// slot returns the place of an item of an array or a list.
func slot(target, index value) (*value, error) {
	items, ok := itemsOf(target)
	if !ok {
		return nil, expected("an array, a list or an assoc", target)
	}
	i, ok := index.(int32)
	if !ok {
		return nil, expected("an int as the index", index)
	}
	if i < 0 || int(i) >= len(items) {
		return nil, fmt.Errorf("index %d is out of range for size %d", i, len(items))
	}
	return &items[i], nil
}

// keyOf makes a key that Go's map compares as Paraphrase does.
func keyOf(v value) (value, error) {
	type bigKey string
	switch v := v.(type) {
	case *big.Int:
		return bigKey(v.String()), nil
	case assoc, *array, *list:
		return nil, fmt.Errorf("%s as a key: %w", typeOf(v), errBeyond)
	}
	return v, nil
}

func get(args []value) (value, error) {
	if table, ok := args[0].(assoc); ok {
		key, err := keyOf(args[1])
		v, found := table[key]
		if err == nil && !found {
			err = fmt.Errorf("the assoc has no key %v", key)
		}
		return v, err
	}
	place, err := slot(args[0], args[1])
	if err != nil {
		return nil, err
	}
	return *place, nil
}

func set(_ *machine, args []value) error {
	if table, ok := args[0].(assoc); ok {
		key, err := keyOf(args[1])
		table[key] = args[2]
		return err
	}
	place, err := slot(args[0], args[1])
	if err == nil {
		*place = args[2]
	}
	return err
}

func last(args []value) (value, error) {
	items, ok := itemsOf(args[0])
	if !ok {
		return nil, expected("an array or a list", args[0])
	}
	return get([]value{args[0], int32(len(items) - 1)})
}

func validIndex(args []value) (value, error) {
	i, ok := args[1].(int32)
	if !ok {
		return nil, expected("an int as the index", args[1])
	}
	items, ok := itemsOf(args[0])
	if !ok {
		return nil, expected("an array or a list", args[0])
	}
	return 0 <= i && int(i) < len(items), nil
}

func fullClone(args []value) (value, error) {
	if err := checkDepth(args[0], 0); err != nil {
		return nil, err
	}
	return clone(args[0], true), nil
}
