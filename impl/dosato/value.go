package dosato

import (
	"strconv"
	"strings"
)

// A value is an int64, float64, bool, char, string or *array, or nil for null.
type value any

type (
	char  byte
	array struct{ items []value }
)

func typeOf(v value) string {
	switch v.(type) {
	case int64:
		return "an integer"
	case float64:
		return "a real number"
	case bool:
		return "a bool"
	case char:
		return "a char"
	case string:
		return "a string"
	case *array:
		return "an array"
	}
	return "null"
}

func isNumber(v value) bool {
	switch v.(type) {
	case int64, float64, bool, char:
		return true
	}
	return false
}

// toInteger takes an array or a string for its length.
func toInteger(v value) int64 {
	switch v := v.(type) {
	case int64:
		return v
	case float64:
		return int64(v)
	case char:
		return int64(v)
	case string:
		return int64(len(v))
	case *array:
		return int64(len(v.items))
	}
	if v == true {
		return 1
	}
	return 0
}

func toReal(v value) float64 {
	if x, ok := v.(float64); ok {
		return x
	}
	return float64(toInteger(v))
}

// convert is a cast, and what a typed variable does to its value.
func convert(at token, typeName string, v value) value {
	switch typeName {
	case "int":
		return int64(int32(toInteger(v)))
	case "long":
		return toInteger(v)
	case "char":
		return char(toInteger(v))
	case "float":
		return float64(float32(toReal(v)))
	case "double":
		return toReal(v)
	case "bool":
		return toReal(v) != 0
	case "string":
		return format(v)
	case "array":
		if _, ok := v.(*array); !ok {
			panic(at.fault(notConvertible, "Cannot make an array of %s", typeOf(v)))
		}
	}
	return v
}

func format(v value) string {
	var b strings.Builder
	write(&b, v, map[*array]bool{})
	return b.String()
}

// write prints v inside the enclosing arrays, where text is quoted.
func write(b *strings.Builder, v value, enclosing map[*array]bool) {
	quoted := func(quote, text string) {
		if len(enclosing) == 0 {
			quote = ""
		}
		b.WriteString(quote + text + quote)
	}
	switch v := v.(type) {
	case nil:
		b.WriteString("null")
	case bool:
		b.WriteString(strconv.FormatBool(v))
	case int64:
		b.WriteString(strconv.FormatInt(v, 10))
	case float64:
		b.WriteString(strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(v, 'f', 15, 64), "0"), "."))
	case char:
		quoted("'", string([]byte{byte(v)}))
	case string:
		quoted(`"`, v)
	case *array:
		if enclosing[v] {
			b.WriteString("[...]")
			return
		}
		enclosing[v] = true
		b.WriteByte('[')
		for i, item := range v.items {
			if i > 0 {
				b.WriteString(", ")
			}
			write(b, item, enclosing)
		}
		b.WriteByte(']')
		delete(enclosing, v)
	}
}
