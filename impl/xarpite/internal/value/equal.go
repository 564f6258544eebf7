package value

// A key is the same for two values exactly when == holds between them.
// Containers and functions are equal only to themselves.
//
// Spec: comparison.md#equality
type key struct {
	identity Value // the value itself, or just its class if text identifies it
	text     string
}

func (v Value) key() key {
	switch v.Class() {
	case StringClass:
		text, _ := v.AsText()
		return key{Value{word: stringTag}, text}
	case BigClass:
		return key{Big(nil), v.Big().Text(16)}
	case RegexClass:
		r := v.Regex() // its text does not tell NULL flags from empty ones
		return key{(*Regex)(nil).Value(), r.Flags.TypeName() + r.String()}
	}
	return key{identity: v}
}

// Equal is ==.
func Equal(a, b Value) bool { return a.key() == b.key() }

// A Numbering gives equal values one number, from 0 in the order in which they appear.
type Numbering struct {
	texts  map[string]int // apart, since they hash much faster than keys
	others map[key]int
}

// Number also reports whether v is the first value with that number.
func (n *Numbering) Number(v Value) (number int, first bool) {
	next := len(n.texts) + len(n.others)
	if text, ok := v.AsText(); ok {
		number = lookUpOrAdd(&n.texts, text, next)
	} else {
		number = lookUpOrAdd(&n.others, v.key(), next)
	}
	return number, number == next
}

func lookUpOrAdd[K comparable](numbers *map[K]int, key K, next int) int {
	if number, seen := (*numbers)[key]; seen {
		return number
	}
	if *numbers == nil {
		*numbers = map[K]int{}
	}
	(*numbers)[key] = next
	return next
}
