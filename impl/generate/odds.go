package generate

import "math/rand/v2"

// A percent is the probability of a random choice.
type percent int

// The probabilities of the choices that shape a program.
const (
	// For a whole program.
	useNextAPI      percent = 12 // a new script runs under -A 5
	mutateNewScript percent = 12 // a new script is mutated once
	mutateTwice     percent = 25 // an example is mutated twice, and not once
	addSyntaxError  percent = 4
	cutScript       percent = 40 // the syntax error is that the script ends early
	printCharCodes  percent = 30 // an unusable script is tried again, printing character codes
	keepFailing     percent = 45 // a new script is kept although it ends in an error

	// For an expression.
	callBuiltin  percent = 25 // it is a call of a builtin that returns the wanted kind
	stopAtLeaf   percent = 15 // it has no operands, although the depth would allow some
	useWrongKind percent = 8
	omitBrackets percent = 4 // an operand is not bracketed, so that precedence decides

	// For a call of a builtin.
	pipeLastArgument percent = 15 // it is written as x >> F[…]
	preferType       percent = 80 // see writer.nameUnlessVague
	addArgument      percent = 3
	dropArgument     percent = 2
	reverseArguments percent = 4

	// For a change within a literal.
	deleteCharacter percent = 30
)

// A writer writes and mutates scripts. It holds the random source of one program.
type writer struct {
	*rand.Rand
	grammar grammar
}

// chance returns true with probability p.
func (w writer) chance(p percent) bool { return w.IntN(100) < int(p) }

// pick returns a random item. An item that is listed twice is twice as likely.
func pick[T any](w writer, items []T) T { return items[w.IntN(len(items))] }
