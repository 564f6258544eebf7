// Package feature has a constant for each feature of Xarpite that Go code refers
// to by name, so that a misspelt name does not compile. Each value is the Name
// of an xarpite.Feature.
package feature

// Features of the kind "syntax".
const (
	IntegerLiteral       = "integer literal"
	HexadecimalLiteral   = "hexadecimal literal"
	DecimalLiteral       = "decimal literal"
	DigitSeparator       = "digit separator"
	BigLiteral           = "BIG literal"
	RawString            = "raw string"
	TemplateString       = "template string"
	Escape               = "escape"
	Embedding            = "embedding"
	Format               = "format"
	EmbeddedString       = "embedded string"
	RegexLiteral         = "regex literal"
	ArrayLiteral         = "array literal"
	ObjectLiteral        = "object literal"
	DeclarationInObject  = "declaration in an object"
	RoundBrackets        = "round brackets"
	SeveralStatements    = "several statements"
	IndentBlock          = "indent block"
	PrefixColon          = "prefix colon"
	LineBreak            = "line break"
	LineComment          = "line comment"
	BlockComment         = "block comment"
	QuotedIdentifier     = "quoted identifier"
	NonASCIIIdentifier   = "non-ASCII identifier"
	PostfixForm          = "postfix form"
	ComparisonChain      = "comparison chain"
	NamedArgument        = "named argument"
	ClosureArgument      = "closure argument"
	FormulaParameter     = "formula parameter"
	ArgumentArray        = "argument array"
	AssignmentToCall     = "assignment to a call"
	AssignmentToProperty = "assignment to a property"
	DelegatedVariable    = "delegated variable"
	CaughtValue          = "caught value"
	FunctionAsMethod     = "function as a method"
	ExtensionFunction    = "extension function"
	FallbackMethod       = "fallback method"
	SyntaxError          = "syntax error"
)

// Operators.
const (
	Call             = "a(b)"
	PartialCall      = "a[b]"
	InfixCall        = "a f b"
	NegatedInfixCall = "a !f b"
	ChildObject      = "a{b}"
	Property         = "a . b"
	Comma            = "a , b"
	Entry            = "a : b"
	Declaration      = "a := b"
	Lambda           = "a -> b"
	Conditional      = "a ? b : c"
	Throw            = "!! a"
	Catch            = "a !? b"
	Return           = "label!! a"
)

// Builtins.
const (
	Empty = "EMPTY"
	Null  = "NULL"
	True  = "TRUE"
	False = "FALSE"
	Nop   = "NOP"
	Out   = "OUT"
)

// Parts of the command line.
const (
	APIVersionOption = "-A"
	Arguments        = "arguments"
)

// Prefix returns the name of the prefix operator op.
func Prefix(op string) string { return op + "a" }

// Postfix returns the name of the postfix operator op.
func Postfix(op string) string { return "a" + op }

// Binary returns the name of the binary operator op.
func Binary(op string) string { return "a " + op + " b" }

// Method returns the name of the built-in method with that key.
func Method(key string) string { return "::" + key }

// Hook returns the name of the feature of overriding the method with that key, such as "_+_".
func Hook(key string) string { return "hook " + key }
