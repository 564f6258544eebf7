package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// Usage texts for flags that several subcommands have.
const (
	aliasUsage  = "define a command for the examples, as `COMMAND=PROGRAM`, such as xarpite=./my-xarpite"
	langUsage   = "use only pages in the language `TAG`, such as en"
	strictUsage = "compare output byte for byte, and require exit status 0"
)

// flagHelp formats the list of flags for --help. It replaces pflag's FlagUsages, which
// shows a boolean flag as --strict[=true|false] and indents by the longest flag name.
func flagHelp(flags *pflag.FlagSet) string {
	const (
		indent = 28 // columns before the description of a flag
		width  = 79 // columns in a line
	)
	var help strings.Builder
	flags.VisitAll(func(flag *pflag.Flag) {
		value, usage := pflag.UnquoteUsage(flag)
		line := "  --" + flag.Name
		if flag.Shorthand != "" {
			line = fmt.Sprintf("  -%s, --%s", flag.Shorthand, flag.Name)
		}
		if takesValue(flag) {
			line += " " + value
		}
		if !slices.Contains(zeroValues, flag.DefValue) {
			usage += fmt.Sprintf(" (default: %s)", flag.DefValue)
		}
		for word := range strings.FieldsSeq(usage) {
			if len(line)+1+len(word) > width {
				help.WriteString(line + "\n")
				line = ""
			}
			line = fmt.Sprintf("%-*s %s", indent-1, line, word)
		}
		help.WriteString(line + "\n")
	})
	return help.String()
}

// zeroValues are the zero values of the flag types, as pflag prints them. The help
// does not show such a default.
var zeroValues = []string{"", "0", "0s", "false", "[]"}

// takesValue reports whether a value must follow flag. It is false for a boolean flag.
func takesValue(flag *pflag.Flag) bool { return flag.NoOptDefVal == "" }
