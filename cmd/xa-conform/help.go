package main

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"
)

// flagHelp lists flags within 79 columns. pflag's own list writes a switch as
// --strict[=true|false], and is as wide as its longest name.
func flagHelp(flags *pflag.FlagSet) string {
	const indent, width = 28, 79
	var help strings.Builder
	flags.VisitAll(func(flag *pflag.Flag) {
		value, usage := pflag.UnquoteUsage(flag)
		line := "  --" + flag.Name
		if flag.Shorthand != "" {
			line = fmt.Sprintf("  -%s, --%s", flag.Shorthand, flag.Name)
		}
		if flag.NoOptDefVal == "" {
			line += " " + value
		}
		switch flag.DefValue {
		case "", "0", "0s", "false", "[]":
		default:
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
