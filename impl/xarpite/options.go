package xarpite

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/builtin"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// An invocation is a parsed command line. It is parsed by hand, because a flag
// library would refuse an unknown option such as -1, which here is the script.
type invocation struct {
	help, version   bool
	quiet, embedded bool
	apiVersion      int
	engine          string
	script, file    *string // at most one is set
	args            []string
}

// takesFile reports whether a command's first argument names a file.
func takesFile(command string) bool { return command == "xarpite" }

func isEngineOption(arg string) bool { return arg == "--native" || arg == "--jvm" || arg == "--node" }

func parseInvocation(command string, args []string) (invocation, error) {
	in := invocation{apiVersion: builtin.Major}
	if len(args) > 0 && isEngineOption(args[0]) {
		in.engine, args = strings.TrimPrefix(args[0], "--"), args[1:]
		if len(args) > 0 && isEngineOption(args[0]) {
			return in, errors.New("only one engine can be chosen")
		}
	}
	var seen []string
options:
	for ; len(args) > 0; args = args[1:] {
		option := args[0]
		if slices.Contains(seen, option) {
			return in, fmt.Errorf("%s is given twice", option)
		}
		seen = append(seen, option)
		switch option {
		case "-h", "--help":
			return invocation{help: true}, nil
		case "-v", "--version":
			return invocation{version: true}, nil
		case "-q":
			in.quiet = true
		case "-E":
			in.embedded = true
		case "--verbose": // there is no host stack trace to show
		case "-A", "-e", "-f":
			args = args[1:]
			if len(args) == 0 {
				return in, fmt.Errorf("%s needs a value", option)
			}
			if err := in.set(option, args[0]); err != nil {
				return in, err
			}
		case "--":
			args = args[1:]
			break options
		default:
			break options
		}
	}
	switch {
	case in.script != nil || in.file != nil:
	case len(args) == 0:
		in.help = true
	case takesFile(command):
		in.file, args = &args[0], args[1:]
	default:
		in.script, args = &args[0], args[1:]
	}
	in.args = args
	return in, nil
}

// set takes the value of -A, -e or -f.
func (in *invocation) set(option, text string) (err error) {
	switch {
	case option == "-A":
		if in.apiVersion, err = strconv.Atoi(value.ASCIIDigits(text)); err != nil {
			return fmt.Errorf("-A needs an integer, not %q", text)
		}
	case in.script != nil || in.file != nil:
		return errors.New("-e and -f cannot be used together")
	case option == "-e":
		in.script = &text
	default:
		in.file = &text
	}
	return nil
}

// stackDepth turns XARPITE_STACK_SIZE into levels of recursion, one for each KiB.
func stackDepth(size string) (int, error) {
	if size == "" {
		return 0, nil
	}
	number, unit := size[:len(size)-1], strings.Index("KMG", strings.ToUpper(size[len(size)-1:]))
	n, err := strconv.ParseUint(number, 10, 32)
	if err != nil || unit < 0 {
		return 0, fmt.Errorf("XARPITE_STACK_SIZE must be a number followed by K, M or G, not %q", size)
	}
	const maxDepth = 1 << 30 // which fits an int on every platform
	kibibytes := n << (10 * unit)
	return int(min(kibibytes, maxDepth)), nil
}

func version() string { return fmt.Sprintf("%d.%d.%d", builtin.Major, builtin.Minor, builtin.Patch) }

// help returns the text of --help. Xarpite's manual has examples that compare it
// from the second line on, so it cannot be reworded.
// The text is Xarpite's own, Copyright (c) 2024-2025 MirrgieRiana, under the MIT licence in NOTICE.
func help(command, shownName string) string {
	operand := "script"
	if takesFile(command) {
		operand = "scriptfile"
	}
	return fmt.Sprintf(`Xarpite (xa) %s xa-conform
Usage: %s <Launcher Options> <Runtime Options> [--] [%s] <arguments>
Launcher Options:
  --native                 Use the native engine
  --jvm                    Use the JVM engine
  --node                   Use the Node.js engine
Runtime Options:
  -h, --help               Show this help
  -v, --version            Show version
  -q                       Run script as a runner
  --verbose                Display Kotlin stack traces
  -A <apiversion>          Set the API version
  -f <scriptfile>          Read script from file
                           Use '-' to read from stdin
                           Omit [%[3]s]
  -e <script>              Evaluate script directly
                           Omit [%[3]s]
  -E                       Interpret the entire script as an embedded string literal

Repository: https://github.com/MirrgieRiana/xarpite
`, version(), shownName, operand)
}
