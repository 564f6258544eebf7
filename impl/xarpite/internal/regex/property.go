package regex

import (
	"strings"
	"unicode"

	"github.com/dlclark/regexp2/v2/syntax"
)

// The sets of \d, \w, \s, \h and \v.
var (
	digit           = ranges("09")
	word            = ranges("azAZ09__")
	space           = ranges("\t\r  ")
	horizontalSpace = union(ranges("\t\t\u180E\u180E"), inTable(unicode.Zs))
	verticalSpace   = ranges("\n\r\u0085\u0085\u2028\u2029")

	javaScriptSpace = union(ranges("\t\r\u2028\u2029\uFEFF\uFEFF"), inTable(unicode.Zs))
)

// posixClasses are written as \p{Alpha}, and cover ASCII only.
var posixClasses = map[string]string{
	"ASCII": "\x00\x7F", "Alnum": "azAZ09", "Alpha": "azAZ", "Blank": "\t\t  ",
	"Cntrl": "\x00\x1F\x7F\x7F", "Digit": "09", "Graph": "!~", "Lower": "az", "Print": " ~",
	"Punct": "!/:@[`{~", "Space": "\t\r  ", "Upper": "AZ", "XDigit": "09afAF",
}

func inTable(table *unicode.RangeTable) charSet {
	return func(r rune) bool { return unicode.Is(table, r) }
}

// property returns the set of \p{name}, or nil if the name is unknown. As on
// the native engine, a prefix Is or In changes nothing.
func property(name string) charSet {
	plain := name
	if strings.HasPrefix(name, "Is") || strings.HasPrefix(name, "In") {
		plain = name[len("Is"):]
	}
	if plain == "all" {
		return anyChar
	}
	if table := unicode.Categories[plain]; table != nil {
		return inTable(table)
	}
	if pairs, ok := posixClasses[plain]; ok {
		return ranges(pairs)
	}
	for _, block := range blocks {
		if block.name == plain {
			return between(block.first, block.last)
		}
	}
	return nil
}

// javaScriptProperty is property for a name such as Script=Han or Emoji. The
// standard library lacks many of those, and regexp2 offers its tables only
// through its parser.
func javaScriptProperty(name string) charSet {
	parsed, err := syntax.Parse(`\p{`+name+`}`, syntax.ParseOptions{RegexOptions: syntax.ECMAScript | syntax.Unicode})
	if err != nil {
		return nil
	}
	switch n := parsed.Root.Children[0]; {
	case n.IsSetFamily():
		return n.Set.Contains
	case n.IsOneFamily():
		return between(n.Ch, n.Ch)
	}
	return not(anyChar)
}
