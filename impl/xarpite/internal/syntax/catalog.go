package syntax

// An Operator describes one use of a token.
type Operator struct {
	Name     string // with a and b for its operands, so that -a is not a - b
	Spelling string // without them
	Section  string // of the specification
}

// Operators lists every operator.
func Operators() []Operator {
	const (
		arithmetic = "number.md#addition-subtraction-and-multiplication"
		step       = "variable.md#increment-and-decrement"
		order      = "comparison.md#---and-"
		execPipe   = "stream.md#value--function-and-function--value"
		throw      = "jump.md#-value-and-try--catch"
		label      = "jump.md#formula--label-and-label-value"
	)
	return []Operator{
		{"a(b)", "f(…)", "function.md#arguments"},
		{"a[b]", "f[…]", "function.md#partial-application"},
		{"a{b}", "parent{…}", "object.md#parententry-"},
		{"a++", "++", step},
		{"a--", "--", step},
		{"a.[]", ".[]", "array.md#stream-and-to_array"},
		{"a.{}", ".{}", "object.md#stream-and-to_object"},
		{"a f b", "a f b", "function.md#infix-calls"},
		{"a !f b", "a !f b", "function.md#infix-calls"},
		{"a ? b : c", "? :", "boolean.md#condition--then--else"},
		{"!! a", "!!", throw},
		{"label!! a", "label!!", label},

		{"++a", "++", step},
		{"--a", "--", step},
		{"$#a", "$#", "array.md#length"},
		{"$&a", "$&", "json.md#json-and-"},
		{"$*a", "$*", "json.md#jsond-and-"},
		{"+a", "+", "number.md#value-and-to_number"},
		{"-a", "-", "number.md#-value"},
		{"?a", "?", "boolean.md#value-and-to_boolean"},
		{"!a", "!", "boolean.md#value"},
		{"&a", "&", "string.md#stringification"},
		{"*a", "*", "function.md#body-and-function"},
		{"@a", "@", "variable.md#object"},
		{`\a`, `\`, "function.md#body-and-function"},

		{"a <=> b", "<=>", "comparison.md#left--right"},
		{"a !%% b", "!%%", "number.md#divisibility"},
		{"a !?= b", "!?=", "comparison.md#instance-test"},
		{"a ?:: b", "?::", "method.md#calling-a-method"},
		{"a ?. b", "?.", "object.md#valuekey"},
		{"a :: b", "::", "method.md#receivernameargument-"},
		{"a %% b", "%%", "number.md#divisibility"},
		{"a .. b", "..", "stream.md#start--end"},
		{"a =~ b", "=~", "regex.md#string--regex"},
		{"a !~ b", "!~", "regex.md#string--regex-1"},
		{"a == b", "==", "comparison.md#equality"},
		{"a != b", "!=", "comparison.md#equality"},
		{"a <= b", "<=", order},
		{"a >= b", ">=", order},
		{"a ?= b", "?=", "comparison.md#instance-test"},
		{"a !@ b", "!@", "comparison.md#containment"},
		{"a && b", "&&", "boolean.md#left--right"},
		{"a || b", "||", "boolean.md#left--right-1"},
		{"a ?: b", "?:", "boolean.md#the-elvis-operator-"},
		{"a !? b", "!?", throw},
		{"a >> b", ">>", execPipe},
		{"a !: b", "!:", label},
		{"a => b", "=>", "stream.md#naming-the-element-and-its-index"},
		{"a := b", ":=", "variable.md#name--value"},
		{"a << b", "<<", execPipe},
		{"a -> b", "->", "function.md#lambdas"},
		{"a += b", "+=", "variable.md#compound-assignment"},
		{"a -= b", "-=", "variable.md#compound-assignment"},
		{"a . b", ".", "object.md#objectkey"},
		{"a ^ b", "^", "number.md#powers"},
		{"a * b", "*", arithmetic},
		{"a / b", "/", "number.md#division"},
		{"a % b", "%", "number.md#remainder"},
		{"a + b", "+", arithmetic},
		{"a - b", "-", arithmetic},
		{"a & b", "&", "string.md#concatenation-and-repetition"},
		{"a ~ b", "~", "stream.md#start--end-1"},
		{"a < b", "<", order},
		{"a > b", ">", order},
		{"a @ b", "@", "comparison.md#containment"},
		{"a , b", ",", "stream.md#the-comma"},
		{"a | b", "|", "stream.md#stream--body"},
		{"a = b", "=", "variable.md#assignment"},
		{"a : b", ":", "stream.md#the-entry-operator"},
	}
}
