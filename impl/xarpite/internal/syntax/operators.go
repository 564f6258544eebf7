package syntax

import "strings"

// A level is a row of the precedence table, loosest first.
type level uint8

const (
	levelNone level = iota
	levelAssign
	levelPipe
	levelExec
	levelComma
	levelConditional
	levelOr
	levelAnd
	levelCompare
	levelSpaceship
	levelMatch
	levelInfix
	levelRange
	levelAdd
	levelMultiply
	levelPower
	levelPostfix
)

// An operator is a token that can follow an operand.
type operator struct {
	text      string
	level     level
	startLine bool // it continues an expression from the start of the next line
}

// followers lists the operators longest first, so the first match is the token.
var followers = [...]operator{
	{"<=>", levelSpaceship, false}, {"!%%", levelMultiply, false},
	{"!?=", levelCompare, false}, {"?::", levelPostfix, true},

	{"%>", levelNone, false}, // ends an embedding
	{"++", levelPostfix, false}, {"--", levelPostfix, false},
	{"?.", levelPostfix, true}, {"::", levelPostfix, true},
	{"%%", levelMultiply, false}, {"..", levelRange, false},
	{"=~", levelMatch, false}, {"!~", levelMatch, false},
	{"==", levelCompare, false}, {"!=", levelCompare, false},
	{"<=", levelCompare, false}, {">=", levelCompare, false},
	{"?=", levelCompare, false}, {"!@", levelCompare, false},
	{"&&", levelAnd, false}, {"||", levelOr, false},
	{"?:", levelConditional, true}, {"!?", levelConditional, true},
	{">>", levelExec, true}, {"!:", levelExec, true}, {"=>", levelPipe, false},
	{":=", levelAssign, false}, {"<<", levelAssign, false}, {"->", levelAssign, false},
	{"+=", levelAssign, false}, {"-=", levelAssign, false},

	{"(", levelPostfix, false}, {"[", levelPostfix, false}, {"{", levelPostfix, false},
	{".", levelPostfix, true}, {"^", levelPower, false},
	{"*", levelMultiply, false}, {"/", levelMultiply, false}, {"%", levelMultiply, false},
	{"+", levelAdd, false}, {"-", levelAdd, false}, {"&", levelAdd, false},
	{"~", levelRange, false},
	{"<", levelCompare, false}, {">", levelCompare, false}, {"@", levelCompare, false},
	{"?", levelConditional, true}, {",", levelComma, true}, {"|", levelPipe, true},
	{"=", levelAssign, false}, {":", levelAssign, false},
}

// prefixes lists the prefix operators, longest first.
var prefixes = [...]string{"++", "--", "$#", "$&", "$*", "+", "-", "?", "!", "&", "*", "@", `\`}

// followerAt returns the operator that s starts with. An infix call is an
// operator with no text.
func followerAt(s string) operator {
	if s == "" {
		return operator{}
	}
	if startsName(strings.TrimPrefix(s, "!")) {
		return operator{level: levelInfix}
	}
	for i := range followers {
		if op := &followers[i]; op.text[0] == s[0] && strings.HasPrefix(s, op.text) {
			return *op
		}
	}
	return operator{}
}

// prefixAt returns the prefix operator that s starts with, or "".
func prefixAt(s string) string {
	if s == "" || isNamePart(s[0]) || strings.HasPrefix(s, "!!") || strings.HasPrefix(s, "!?") {
		return ""
	}
	for _, op := range prefixes {
		if strings.HasPrefix(s, op) {
			return op
		}
	}
	return ""
}
