package dosato

import (
	"regexp"
	"strings"
)

// A token's text is "" at the end of the source.
type token struct {
	text   string
	offset int
}

func (t token) isName() bool {
	return t.text != "" && (t.text[0] == '_' || 'a' <= t.text[0]|0x20 && t.text[0]|0x20 <= 'z')
}

func scan(source string) (tokens []token) {
	pattern := regexp.MustCompile(`^(?:(\s+|//.*|(?s:/\*.*?\*/))|0[xXbo]\w+|\d+(?:\.\d+)?|\w+|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'|/\*|<<|>>|\*\*|->|\+\+|--|&&|\|\||[-+*/%<>=!]=|(?s:.))`)
	for offset := 0; offset < len(source); {
		match := pattern.FindStringSubmatch(source[offset:])
		switch t := (token{match[0], offset}); {
		case t.text == `"` || t.text == "'" || t.text == "/*":
			panic(t.fault(unexpectedToken, "This %s is never closed", t.text))
		case len(t.text) > 1 && t.text[0] == '0' && t.text[1] > '9':
			panic(t.beyond("A number in another base"))
		case t.text[0] == '\'' && len(unquote(t.text)) != 1:
			panic(t.fault(unexpectedToken, "A char is one byte, which %s is not", t.text))
		case match[1] == "":
			tokens = append(tokens, t)
		}
		offset += len(match[0])
	}
	return append(tokens, token{"", len(strings.TrimRight(source, " \t\r\n"))})
}

func unquote(text string) string {
	return strings.NewReplacer(`\n`, "\n", `\t`, "\t", `\r`, "\r", `\"`, `"`, `\'`, `'`, `\\`, `\`).Replace(text[1 : len(text)-1])
}
