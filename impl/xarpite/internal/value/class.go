package value

// A Class is one of the built-in classes.
type Class uint8

const (
	NullClass Class = iota // first, so that the zero Value is NULL
	IntClass
	BigClass
	BooleanClass
	StringClass
	RegexClass
	ArrayClass
	ObjectClass
	FunctionClass
	StreamClass
	PromiseClass
	BlobClass
	ErrorClass
	ValueClass  // the parent of the others, with no instance of its own
	DoubleClass // last, because it has every tag from here on
	NumClasses
)

func (c Class) String() string {
	return [...]string{
		"NULL_CLASS", "INT", "BIG", "BOOLEAN", "STRING", "REGEX", "ARRAY", "OBJECT",
		"FUNCTION", "STREAM", "PROMISE", "BLOB", "ERROR", "VALUE", "DOUBLE",
	}[c]
}

// TypeName names v's type in messages.
func (v Value) TypeName() string {
	if v.IsNull() {
		return "NULL"
	}
	return v.Class().String()
}
