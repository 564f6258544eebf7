package generate

import "strings"

// The lines that a joined script prints besides the programs' own output.
const (
	endLine         = "=== end ==="          // after each program
	nativeErrorLine = "=== native error ===" // in place of an error
	thrownValueLine = "=== thrown value ===" // likewise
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
// part that each program printed. If the command ended early, there are fewer parts
// than programs.
func (g *Generator) Split(output string) []string {
	parts := strings.Split(output, endLine+"\n")
	return parts[:len(parts)-1]
}

// IsRefusal reports whether a part returned by [Generator.Split] ends in an error.
func (g *Generator) IsRefusal(part string) bool {
	return strings.HasSuffix(part, nativeErrorLine+"\n") || strings.HasSuffix(part, thrownValueLine+"\n")
}
