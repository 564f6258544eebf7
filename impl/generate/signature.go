package generate

import (
	"regexp"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

var (
	// signaturePattern matches `<T> ARRAY::name(parameters): RESULT`, and captures
	// the receiver's class (if any), the parameters and the result type.
	signaturePattern = regexp.MustCompile(`^(?:<.*?> )?(?:(\w+)::)?[\w.]+\((.*)\): (.*)$`)

	// optionalPattern matches an optional part of the parameters: `[label: ]`,
	// `[name: TYPE; ]` or `[; name: TYPE]`. It does not match a type such as `[STRING; VALUE]`.
	optionalPattern = regexp.MustCompile(`\[(?:; )?[a-z][^\[\]]*\]`)

	// parameterPattern matches `name: TYPE` and `name: label: TYPE`, and captures the
	// name, the label (if any) and the type.
	parameterPattern = regexp.MustCompile(`^(\w+)(?:\(\))?: (?:([a-z]\w*): )?(.*)$`)
)

// resultType returns the result type of the first of a builtin's signatures.
func resultType(signature string) string {
	first, _, _ := strings.Cut(signature, "\n")
	return signaturePattern.FindStringSubmatch(first)[3]
}

// call returns a call of a builtin, which usually follows one of its signatures.
func (w scriptWriter) call(builtin xarpite.Feature, depth int) string {
	signature := signaturePattern.FindStringSubmatch(pick(w, strings.Split(builtin.Signature, "\n")))
	receiver, parameters := signature[1], signature[2]
	for optionalPattern.MatchString(parameters) {
		parameters = optionalPattern.ReplaceAllStringFunc(parameters, func(part string) string {
			omitted, included := "", part[1:len(part)-1]
			return pick(w, []string{omitted, included})
		})
	}
	var arguments []string
	for _, parameter := range splitParameters(parameters) {
		arguments = append(arguments, w.argumentFor(builtin.Name, parameter, depth))
	}
	arguments = w.maybeCorrupt(arguments)
	last := len(arguments) - 1
	switch {
	case receiver != "":
		return "(" + w.argument(w.symbolFor(receiver), depth) + ")" + builtin.Name + "(" + strings.Join(arguments, "; ") + ")"
	case last > 0 && w.chance(pipeLastArgument):
		return "(" + arguments[last] + ") >> " + builtin.Name + "[" + strings.Join(arguments[:last], "; ") + "]"
	}
	return builtin.Name + "(" + strings.Join(arguments, "; ") + ")"
}

// splitParameters splits a list at each semicolon that is outside square brackets.
func splitParameters(list string) (parameters []string) {
	for piece := range strings.SplitSeq(list, "; ") {
		last := len(parameters) - 1
		if last >= 0 && strings.Count(parameters[last], "[") > strings.Count(parameters[last], "]") {
			parameters[last] += "; " + piece
		} else if piece != "" {
			parameters = append(parameters, piece)
		}
	}
	return parameters
}

// argumentFor returns an argument for one parameter of a builtin's signature.
func (w scriptWriter) argumentFor(builtin, parameter string, depth int) string {
	parts := parameterPattern.FindStringSubmatch(parameter)
	if parts == nil {
		return w.argument("any", depth)
	}
	name, label, typeName := parts[1], parts[2], parts[3]
	if name == "by" { // signatures write this label first: `by: keyGetter: TYPE`
		name, label = label, name
	}
	argument := w.argument(w.symbolFor(builtin+"."+name, w.nameUnlessVague(name), typeName, name), depth)
	if label != "" {
		return label + ": (" + argument + ")"
	}
	return argument
}

// nameUnlessVague returns a parameter's name, for looking up its nonterminal. A name
// such as "stream" says less than a type such as STREAM<NUMBER>. For such a name it
// usually returns "", so that the type is looked up instead.
func (w scriptWriter) nameUnlessVague(name string) string {
	if slices.Contains([]string{"function", "stream", "string", "number", "block", "separator"}, name) && w.chance(preferType) {
		return ""
	}
	return name
}

// symbolFor returns the name of the nonterminal for the first of names that is in the
// grammar, or else "any".
func (w scriptWriter) symbolFor(names ...string) string {
	for _, name := range names {
		if nt := w.grammar[name]; nt != nil {
			return nt.name
		}
	}
	return "any"
}

// maybeCorrupt returns the arguments, sometimes in the wrong number or order.
func (w scriptWriter) maybeCorrupt(arguments []string) []string {
	switch {
	case w.chance(addArgument):
		return slices.Insert(arguments, w.IntN(len(arguments)+1), pick(w, []string{"1", "NULL", "by: 1", "k: 1"}))
	case len(arguments) > 0 && w.chance(dropArgument):
		i := w.IntN(len(arguments))
		return slices.Delete(arguments, i, i+1)
	case w.chance(reverseArguments):
		slices.Reverse(arguments)
	}
	return arguments
}
