package generate

import "strings"

// What a joined script prints after each program, and in place of an error.
const (
	endMark     = "=== end ==="
	nativeError = "=== native error ==="
	thrownValue = "=== thrown value ==="
)

// guarded keeps a script's names and its error to itself.
func guarded(script string) string {
	return "(\n" + script + "\n) !? (e => e ?= ERROR ? \"" + nativeError + "\" : \"" + thrownValue + "\")"
}

// Join returns one command line that runs programs of one mode in turn.
func (g *Generator) Join(programs []*Program) (argv []string) {
	var items []string
	for _, p := range programs {
		items = append(items, "("+guarded(p.script)+")", `"`+endMark+`"`)
	}
	return programs[0].argv(strings.Join(items, ",\n"))
}

// Split returns what each of the joined programs printed, for those that came to their end.
func (g *Generator) Split(output string) []string {
	parts := strings.Split(output, endMark+"\n")
	return parts[:len(parts)-1]
}

// IsRefusal reports whether one of those parts ends in an error.
func (g *Generator) IsRefusal(part string) bool {
	return strings.HasSuffix(part, nativeError+"\n") || strings.HasSuffix(part, thrownValue+"\n")
}
