package spec

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A dialect is a way of writing examples in a document.
type dialect interface {
	// read finds the sections, examples and mistakes in b's text.
	read(b *pageBuilder)
	// extensions says which files in a folder are pages. They are in lower case.
	extensions() []string
	// programs are the commands through which its examples reach the
	// implementation; the first is the one that they usually call.
	programs() []string
}

func dialects() map[string]dialect {
	return map[string]dialect{"markdown": markdown{}, "console": markdown{isConsole: true}, "paraphrase": paraphrase{}, "dosato": dosato{}}
}

// Dialects lists the values of Reader.Dialect.
func Dialects() []string { return slices.Sorted(maps.Keys(dialects())) }

func (r Reader) dialect() (dialect, error) {
	if r.Dialect == "" {
		return markdown{}, nil
	}
	if d, ok := dialects()[r.Dialect]; ok {
		return d, nil
	}
	return nil, fmt.Errorf("unknown dialect %q; there are %s", r.Dialect, strings.Join(Dialects(), ", "))
}

// Programs returns the names by which the examples of r's dialect call the
// implementation under test, or nothing if the dialect is unknown.
func (r Reader) Programs() []string {
	d, err := r.dialect()
	if err != nil {
		return nil
	}
	return d.programs()
}

// scriptCommand returns a shell command that writes lines to file and runs program on it.
func scriptCommand(program, file string, lines []string) string {
	end := "END"
	for slices.Contains(lines, end) {
		end += "_"
	}
	return fmt.Sprintf("cat > %s <<'%s'\n%s\n%s\n%s %s", file, end, strings.Join(lines, "\n"), end, program, file)
}
