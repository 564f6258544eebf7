package shell

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// maxOutput bounds the text that a short command such as seq can add to a page.
const maxOutput = 64 << 10

// outputOf returns what printf, echo or seq prints. It knows only their common
// uses and refuses the rest, so that it never differs from bash.
func outputOf(argv []string) (output string, ok bool) {
	switch args := argv[1:]; argv[0] {
	case "printf":
		output, ok = printf(args)
	case "echo":
		output, ok = echo(args)
	case "seq":
		output, ok = seq(args)
	}
	return output, ok && len(output) <= maxOutput
}

var (
	// formatPiece matches an escape, a conversion, or text that has neither.
	formatPiece = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?s)\\x[[:xdigit:]]{2}|\\[0-3][0-7]{2}|[\\%].?|[^\\%]+`)
	})
	echoOptions = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^-[neE]+$`) })
)

func printf(args []string) (output string, ok bool) {
	if len(args) > 0 && args[0] == "--" {
		args = args[1:]
	} else if len(args) > 0 && strings.HasPrefix(args[0], "-") {
		return "", false
	}
	if len(args) == 0 {
		return "", false
	}
	pieces, values := formatPiece().FindAllString(args[0], -1), args[1:]
	var out strings.Builder
	for out.Len() <= maxOutput { // the format is reused while it consumes values
		valuesBefore := len(values)
		for _, piece := range pieces {
			text, isKnown := piece, true
			switch {
			case piece == "%s" || piece == "%d":
				text = ""
				if len(values) > 0 {
					text, values = values[0], values[1:]
				}
				_, isInteger := decimal(text)
				isKnown = piece == "%s" || isInteger
			case piece[0] == '%':
				text, isKnown = "%", piece == "%%"
			case piece[0] == '\\':
				text, isKnown = unescape(piece)
			}
			if !isKnown {
				return "", false
			}
			out.WriteString(text)
		}
		if len(values) == 0 || len(values) == valuesBefore {
			break
		}
	}
	return out.String(), true
}

// unescape decodes one escape. Those that formatPiece matches mean the same in Go as in printf.
func unescape(escape string) (text string, ok bool) {
	text, err := strconv.Unquote(`"` + escape + `"`)
	return text, err == nil
}

func echo(args []string) (output string, ok bool) {
	options := ""
	for len(args) > 0 && echoOptions().MatchString(args[0]) {
		options, args = options+args[0], args[1:]
	}
	output = strings.Join(args, " ")
	if strings.LastIndexByte(options, 'e') > strings.LastIndexByte(options, 'E') {
		escapes := strings.NewReplacer(`\n`, "\n", `\t`, "\t", `\r`, "\r")
		if output = escapes.Replace(output); strings.Contains(output, `\`) {
			return "", false
		}
	}
	if !strings.Contains(options, "n") {
		output += "\n"
	}
	return output, true
}

func seq(args []string) (output string, ok bool) {
	var numbers []int64
	for _, arg := range args {
		n, isInteger := decimal(arg)
		if !isInteger {
			return "", false
		}
		numbers = append(numbers, n)
	}
	var first, step, last int64
	switch len(numbers) {
	case 1:
		first, step, last = 1, 1, numbers[0]
	case 2:
		first, step, last = numbers[0], 1, numbers[1]
	case 3:
		first, step, last = numbers[0], numbers[1], numbers[2]
	}
	var out []byte
	for n := first; (step > 0 && n <= last || step < 0 && n >= last) && len(out) <= maxOutput; n += step {
		out = append(strconv.AppendInt(out, n, 10), '\n')
	}
	return string(out), step != 0
}

// decimal reads an integer in its shortest form. To printf, 010 would be octal.
func decimal(text string) (n int64, ok bool) {
	n, err := strconv.ParseInt(text, 10, 32)
	return n, err == nil && strconv.FormatInt(n, 10) == text
}
