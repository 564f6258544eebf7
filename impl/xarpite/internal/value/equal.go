package value

// A Key is the same for two values exactly when == holds between them.
// Containers and functions are equal only to themselves.
//
// Spec: comparison.md#equality
type Key struct {
	identity Value // the value itself, or an example of the class that text spells
	text     string
}

func (v Value) Key() Key {
	switch v.Class() {
	case StringClass:
		text, _ := v.AsText()
		return Key{Value{word: stringTag}, text}
	case BigClass:
		return Key{Big(nil), v.Big().Text(16)}
	case RegexClass:
		r := v.Regex() // its text does not tell NULL flags from empty ones
		return Key{(*Regex)(nil).Value(), r.Flags.TypeName() + r.String()}
	}
	return Key{identity: v}
}

// Equal is ==.
func Equal(a, b Value) bool { return a.Key() == b.Key() }
