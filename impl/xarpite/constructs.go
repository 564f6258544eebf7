package xarpite

// Constructs lists the features that [Features] does not: those of the kinds
// "syntax" and "option".
func Constructs() []Feature {
	syntax := func(name, spelling, section string) Feature {
		return Feature{Kind: "syntax", Name: name, Spelling: spelling, Section: section, Pure: true}
	}
	hook := func(name, section string) Feature {
		return syntax("hook "+name, name, section)
	}
	option := func(name, section string) Feature {
		return Feature{Kind: "option", Name: name, Spelling: name, Section: section}
	}
	return []Feature{
		syntax("integer literal", "123", "number.md#decimal-integers"),
		syntax("hexadecimal literal", "H#FF", "number.md#hexadecimal-integers"),
		syntax("decimal literal", "1.5", "number.md#decimal-fractions"),
		syntax("digit separator", "1_000", "number.md#digit-separators"),
		syntax("BIG literal", "5000000000", "number.md#literals-too-large-for-int"),
		syntax("raw string", "'…'", "string.md#raw-literals"),
		syntax("template string", `"…"`, "string.md#template-literals"),
		syntax("escape", `"\n"`, "string.md#escapes"),
		syntax("embedding", `"$x"`, "string.md#embedding"),
		syntax("format", `"$%d(…)"`, "format.md#conversions"),
		syntax("embedded string", "%>…<%", "string.md#embedded-literals"),
		syntax("regex literal", "/…/", "regex.md#literals"),
		syntax("array literal", "[…]", "array.md#literals"),
		syntax("object literal", "{…}", "object.md#literals"),
		syntax("declaration in an object", "{name := …}", "object.md#declarations-inside-a-literal"),
		syntax("round brackets", "(…)", "statement.md#round-brackets"),
		syntax("several statements", ";", "statement.md#compound-statements"),
		syntax("indent block", ":⏎", "statement.md#indent-blocks"),
		syntax("prefix colon", ": …", "boolean.md#prefix-"),
		syntax("line break", "⏎", "grammar.md#newlines"),
		syntax("line comment", "# …", "grammar.md#line-comments"),
		syntax("block comment", "/* … */", "grammar.md#block-comments"),
		syntax("quoted identifier", "`…`", "grammar.md#quoted-identifiers"),
		syntax("non-ASCII identifier", "größe", "grammar.md#plain-identifiers"),
		syntax("postfix form", "x.$#", "grammar.md#postfix-forms-of-prefix-operators"),
		syntax("comparison chain", "a < b < c", "comparison.md#chains"),
		syntax("named argument", "f(name: …)", "function.md#named-arguments"),
		syntax("closure argument", "f(x => …)", "function.md#calls-with-a-closure"),
		syntax("formula parameter", "x() -> …", "function.md#pass-by-formula-parameters"),
		syntax("argument array", "__", "function.md#__"),
		syntax("assignment to a call", "f(…) = …", "function.md#assignment-to-a-call"),
		syntax("assignment to a property", "a.b = …", "object.md#objectkey--value"),
		syntax("delegated variable", `\name := …`, "variable.md#delegated-variables"),
		syntax("caught value", "!? (e => …)", "jump.md#receiving-the-value"),
		syntax("function as a method", "::(…)", "method.md#receiverfunction"),
		syntax("extension function", "`::name`", "method.md#extension-functions"),
		syntax("fallback method", "_::_", "method.md#the-fallback-method-__"),
		syntax("syntax error", "syntax error", "grammar.md#the-grammar"),

		hook("&_", "override.md#conversions"),
		hook("+_", "override.md#conversions"),
		hook("?_", "override.md#conversions"),
		hook("$#_", "override.md#conversions"),
		hook("_+_", "override.md#binary-operators"),
		hook("_-_", "override.md#binary-operators"),
		hook("_<=>_", "override.md#binary-operators"),
		hook("_@_", "override.md#binary-operators"),
		hook("_=~_", "override.md#binary-operators"),
		hook("_._", "override.md#access"),
		hook("_._=_", "override.md#access"),
		hook("_(__)", "override.md#access"),
		hook("_(__)=_", "override.md#access"),
		hook("_[__]", "override.md#access"),
		hook("_+=_", "override.md#updates"),
		hook("_-=_", "override.md#updates"),
		hook("_++", "override.md#updates"),
		hook("_--", "override.md#updates"),
		hook("++_", "override.md#updates"),
		hook("--_", "override.md#updates"),

		option("-e", "cli.md#-e"),
		option("-f", "cli.md#-f"),
		option("--", "cli.md#--"),
		option("-q", "cli.md#-q"),
		option("-E", "cli.md#-e-1"),
		option("-h", "cli.md#-h-and--v"),
		option("--help", "cli.md#-h-and--v"),
		option("-v", "cli.md#-h-and--v"),
		option("--version", "cli.md#-h-and--v"),
		option("-A", "cli.md#-a"),
		option("--verbose", "cli.md#--verbose"),
		option("--native", "cli.md#engines"),
		option("--jvm", "cli.md#engines"),
		option("--node", "cli.md#engines"),
		option("arguments", "cli.md#args"),
		option("xarpite", "cli.md#the-first-argument"),
		option("flc", "cli.md#the-first-argument"),
	}
}
