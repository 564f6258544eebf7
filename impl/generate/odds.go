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
	addSyntaxError  percent = 4  // a script gets a syntax error
	truncateScript  percent = 40 // that syntax error is a truncation, and not a typo
	printCharCodes  percent = 30 // an unusable script is tried again, printing character codes
	keepFailing     percent = 45 // a new script is kept although it ends in an error

	// For an expression.
	callBuiltin  percent = 25 // it is a call of a builtin that returns the requested type
	stopAtLeaf   percent = 15 // it has no operands, although the depth would allow some
	useWrongType percent = 8  // it is not of the requested type
	omitBrackets percent = 4  // an operand is not bracketed, so that precedence decides

	// For a call of a builtin.
	pipeLastArgument percent = 15 // it is written as x >> F[…]
	preferType       percent = 80 // an argument is chosen by the parameter's type; see scriptWriter.nameUnlessVague
	addArgument      percent = 3  // it has one argument too many
	dropArgument     percent = 2  // it lacks one argument
	reverseArguments percent = 4  // its arguments are in reverse order

	// For a change within a literal.
	deleteCharacter percent = 30 // a character is deleted, and not inserted
)

// A scriptWriter writes and mutates scripts. It holds the random source of one program.
type scriptWriter struct {
	*rand.Rand
	grammar grammar
}

// chance returns true with probability p.
func (w scriptWriter) chance(p percent) bool { return w.IntN(100) < int(p) }

// pick returns a random item. An item that is listed twice is twice as likely.
func pick[T any](w scriptWriter, items []T) T { return items[w.IntN(len(items))] }
