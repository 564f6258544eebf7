package dosato

import (
	"cmp"
	"math"
	"slices"
)

const maxSize = 1 << 24

// position checks an index, which counts from the end if it is negative.
func position(at token, index value, length int) int {
	i := int(int32(toInteger(index)))
	if i < -length || i >= length {
		panic(at.fault(outOfBounds, "Index out of bounds: %d for length %d", i, length))
	}
	return (i + length) % length
}

func element(at token, container, index value) *value {
	a, ok := container.(*array)
	if !ok {
		panic(at.fault(notAnArray, "# needs an array, not %s", typeOf(container)))
	}
	return &a.items[position(at, index, len(a.items))]
}

func negate(at token, v value) value {
	if x, ok := v.(float64); ok {
		return -x
	}
	if !isNumber(v) {
		panic(at.fault(noUnaryOperator, "- is not defined for %s", typeOf(v)))
	}
	return -toInteger(v)
}

func operate(op token, a, b value) value {
	s, aIsString := a.(string)
	_, bIsString := b.(string)
	_, aIsReal := a.(float64)
	_, bIsReal := b.(float64)
	left, aIsArray := a.(*array)
	switch {
	case op.text == "#" && aIsString:
		return char(s[position(op, b, len(s))])
	case op.text == "#":
		return *element(op, a, b)
	case op.text == "==" || op.text == "!=":
		return equal(op, a, b, 0) == (op.text == "==")
	case op.text == "+" && (aIsString || bIsString):
		return format(a) + format(b)
	case aIsString || bIsString || a == nil || b == nil:
	case aIsReal || bIsReal: // an array stands for its length
		return arithmetic(op, toReal(a), toReal(b), math.Mod)
	case aIsArray:
		if result := operateOnArray(op, left, b); result != nil {
			return result
		}
	case isNumber(b):
		return arithmetic(op, toInteger(a), toInteger(b), func(x, y int64) int64 { return x % y })
	}
	panic(op.fault(noBinaryOperator, "%s is not defined for %s and %s", op.text, typeOf(a), typeOf(b)))
}

func arithmetic[T int64 | float64](op token, x, y T, remainder func(x, y T) T) value {
	switch op.text {
	case "+":
		return x + y
	case "-":
		return x - y
	case "*":
		return x * y
	case "/", "%":
		if y == 0 {
			panic(op.fault(divisionByZero, "Division by zero"))
		} else if op.text == "%" {
			return remainder(x, y)
		}
		return x / y
	}
	order := cmp.Compare(x, y)
	return map[string]bool{"<": order < 0, ">": order > 0, "<=": order <= 0, ">=": order >= 0}[op.text]
}

// operateOnArray always makes a new array; it returns nil if op does not apply.
func operateOnArray(op token, a *array, b value) *array {
	other, isArray := b.(*array)
	n := toInteger(b)
	switch {
	case op.text == "+" && isArray:
		checkSize(op, float64(len(a.items))+float64(n))
		return &array{slices.Concat(a.items, other.items)}
	case isArray || op.text != "-" && op.text != "*":
		return nil
	case n < 0:
		panic(op.fault(outOfBounds, "Index out of bounds: the count %d is negative", n))
	case op.text == "-":
		return &array{slices.Clone(a.items[:max(0, int64(len(a.items))-n)])}
	}
	checkSize(op, float64(len(a.items))*float64(n))
	return &array{slices.Repeat(a.items, int(min(n, maxSize)))}
}

func checkSize(op token, size float64) {
	if size > maxSize {
		panic(op.beyond("An array this large"))
	}
}

func equal(op token, a, b value, depth int) bool {
	if depth > maxDepth {
		panic(op.beyond("Comparing arrays that contain themselves"))
	}
	x, aIsArray := a.(*array)
	y, bIsArray := b.(*array)
	_, aIsReal := a.(float64)
	_, bIsReal := b.(float64)
	switch {
	case aIsArray && bIsArray:
		return x == y || slices.EqualFunc(x.items, y.items, func(a, b value) bool { return equal(op, a, b, depth+1) })
	case !isNumber(a) && !aIsArray || !isNumber(b) && !bIsArray:
		return a == b
	case aIsReal || bIsReal:
		return toReal(a) == toReal(b)
	}
	return toInteger(a) == toInteger(b)
}
