package generate

import "strings"

// A joined script is one that Generator.Join makes from several programs.
// It prints these marker lines besides the programs' own output.
const (
	endLine         = "=== end ==="          // after each program
	nativeErrorLine = "=== native error ===" // when a program ends in a native error
	thrownValueLine = "=== thrown value ===" // when a program throws a value and does not catch it
)

// withHandler gives a script a scope of its own and catches its error, so that it
// cannot affect the other programs in a joined script.
func withHandler(script string) string {
	return "(\n" + script + "\n) !? (e => e ?= ERROR ? \"" + nativeErrorLine + "\" : \"" + thrownValueLine + "\")"
}

// Join returns one command line that runs the programs in order. There must be at
// least one, and all must have the same [Program.Mode].
func (g *Generator) Join(programs []*Program) (argv []string) {
	var items []string
	for _, p := range programs {
		items = append(items, "("+withHandler(p.script)+")", `"`+endLine+`"`)
	}
	return programs[0].argv(strings.Join(items, ",\n"))
}

// Split takes the output of a command line from [Generator.Join], and returns the
// output of each program. If the command ended early, there are fewer outputs than
// programs.
func (g *Generator) Split(output string) []string {
	outputs := strings.Split(output, endLine+"\n")
	return outputs[:len(outputs)-1]
}

// IsRefusal reports whether a program ended in an error, given its output as
// returned by [Generator.Split].
func (g *Generator) IsRefusal(output string) bool {
	return strings.HasSuffix(output, nativeErrorLine+"\n") || strings.HasSuffix(output, thrownValueLine+"\n")
}
