package xarpite

import "github.com/xa-conform/xa-conform/impl/internal/feature"

// Constructs lists the forms of syntax, such as a raw string, and the options of
// the command line. Together with [Features], these are all the features.
func Constructs() []Feature {
	syntax := func(name, spelling, section string) Feature {
		return Feature{Kind: kindSyntax, Name: name, Spelling: spelling, Section: section, Pure: true}
	}
	hook := func(name, section string) Feature {
		return syntax(feature.Hook(name), name, section)
	}
	option := func(name, section string) Feature {
		return Feature{Kind: kindOption, Name: name, Spelling: name, Section: section}
	}
	return []Feature{
		syntax(feature.IntegerLiteral, "123", "number.md#decimal-integers"),
		syntax(feature.HexadecimalLiteral, "H#FF", "number.md#hexadecimal-integers"),
		syntax(feature.DecimalLiteral, "1.5", "number.md#decimal-fractions"),
		syntax(feature.DigitSeparator, "1_000", "number.md#digit-separators"),
		syntax(feature.BigLiteral, "5000000000", "number.md#literals-too-large-for-int"),
		syntax(feature.RawString, "'…'", "string.md#raw-literals"),
		syntax(feature.TemplateString, `"…"`, "string.md#template-literals"),
		syntax(feature.Escape, `"\n"`, "string.md#escapes"),
		syntax(feature.Embedding, `"$x"`, "string.md#embedding"),
		syntax(feature.Format, `"$%d(…)"`, "format.md#conversions"),
		syntax(feature.EmbeddedString, "%>…<%", "string.md#embedded-literals"),
		syntax(feature.RegexLiteral, "/…/", "regex.md#literals"),
		syntax(feature.ArrayLiteral, "[…]", "array.md#literals"),
		syntax(feature.ObjectLiteral, "{…}", "object.md#literals"),
		syntax(feature.DeclarationInObject, "{name := …}", "object.md#declarations-inside-a-literal"),
		syntax(feature.RoundBrackets, "(…)", "statement.md#round-brackets"),
		syntax(feature.SeveralStatements, ";", "statement.md#compound-statements"),
		syntax(feature.IndentBlock, ":⏎", "statement.md#indent-blocks"),
		syntax(feature.PrefixColon, ": …", "boolean.md#prefix-"),
		syntax(feature.LineBreak, "⏎", "grammar.md#newlines"),
		syntax(feature.LineComment, "# …", "grammar.md#line-comments"),
		syntax(feature.BlockComment, "/* … */", "grammar.md#block-comments"),
		syntax(feature.QuotedIdentifier, "`…`", "grammar.md#quoted-identifiers"),
		syntax(feature.NonASCIIIdentifier, "größe", "grammar.md#plain-identifiers"),
		syntax(feature.PostfixForm, "x.$#", "grammar.md#postfix-forms-of-prefix-operators"),
		syntax(feature.ComparisonChain, "a < b < c", "comparison.md#chains"),
		syntax(feature.NamedArgument, "f(name: …)", "function.md#named-arguments"),
		syntax(feature.ClosureArgument, "f(x => …)", "function.md#calls-with-a-closure"),
		syntax(feature.FormulaParameter, "x() -> …", "function.md#pass-by-formula-parameters"),
		syntax(feature.ArgumentArray, "__", "function.md#__"),
		syntax(feature.AssignmentToCall, "f(…) = …", "function.md#assignment-to-a-call"),
		syntax(feature.AssignmentToProperty, "a.b = …", "object.md#objectkey--value"),
		syntax(feature.DelegatedVariable, `\name := …`, "variable.md#delegated-variables"),
		syntax(feature.CaughtValue, "!? (e => …)", "jump.md#receiving-the-value"),
		syntax(feature.FunctionAsMethod, "::(…)", "method.md#receiverfunction"),
		syntax(feature.ExtensionFunction, "`::name`", "method.md#extension-functions"),
		syntax(feature.FallbackMethod, "_::_", "method.md#the-fallback-method-__"),
		syntax(feature.SyntaxError, "syntax error", "grammar.md#the-grammar"),

		hook("&_", "override.md#_"),
		hook("+_", "override.md#_-1"),
		hook("?_", "override.md#_-2"),
		hook("$#_", "override.md#_-3"),
		hook("_+_", "override.md#__-and-_-_"),
		hook("_-_", "override.md#__-and-_-_"),
		hook("_<=>_", "override.md#__"),
		hook("_@_", "override.md#__-1"),
		hook("_=~_", "override.md#__-2"),
		hook("_._", "override.md#__-and-___"),
		hook("_._=_", "override.md#__-and-___"),
		hook("_(__)", "override.md#___-and-____"),
		hook("_(__)=_", "override.md#___-and-____"),
		hook("_[__]", "override.md#___"),
		hook("_+=_", "override.md#__-and-_-_-1"),
		hook("_-=_", "override.md#__-and-_-_-1"),
		hook("_++", "override.md#_-_---_-and---_"),
		hook("_--", "override.md#_-_---_-and---_"),
		hook("++_", "override.md#_-_---_-and---_"),
		hook("--_", "override.md#_-_---_-and---_"),

		option("-e", "cli.md#-e"),
		option("-f", "cli.md#-f"),
		option("--", "cli.md#--"),
		option("-q", "cli.md#-q"),
		option("-E", "cli.md#-e-1"),
		option("-h", "cli.md#-h-and--v"),
		option("--help", "cli.md#-h-and--v"),
		option("-v", "cli.md#-h-and--v"),
		option("--version", "cli.md#-h-and--v"),
		option(feature.APIVersionOption, "cli.md#-a"),
		option("--verbose", "cli.md#--verbose"),
		option("--native", "cli.md#engines"),
		option("--jvm", "cli.md#engines"),
		option("--node", "cli.md#engines"),
		option(feature.Arguments, "cli.md#args"),
		option("xarpite", "cli.md#the-first-argument"),
		option("flc", "cli.md#the-first-argument"),
	}
}
