package generate

import (
	"regexp"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

var (
	// <T> ARRAY::name(parameters): RESULT
	signatureForm = regexp.MustCompile(`^(?:<.*?> )?(?:(\w+)::)?[\w.]+\((.*)\): (.*)$`)
	// [label: ] or [name: TYPE; ] or [; name: TYPE], which a type such as [STRING; VALUE] is not
	optionalPart  = regexp.MustCompile(`\[(?:; )?[a-z][^\[\]]*\]`)
	parameterForm = regexp.MustCompile(`^(\w+)(?:\(\))?: (?:([a-z]\w*): )?(.*)$`)
)

func resultOf(signature string) string {
	first, _, _ := strings.Cut(signature, "\n")
	return signatureForm.FindStringSubmatch(first)[3]
}

// call writes a call that follows one of the builtin's signatures, or nearly.
func (w writer) call(builtin xarpite.Feature, depth int) string {
	signature := signatureForm.FindStringSubmatch(pick(w, strings.Split(builtin.Signature, "\n")))
	receiver, parameters := signature[1], signature[2]
	for optionalPart.MatchString(parameters) {
		parameters = optionalPart.ReplaceAllStringFunc(parameters, func(part string) string {
			return pick(w, []string{"", part[1 : len(part)-1]})
		})
	}
	var arguments []string
	for _, parameter := range splitParameters(parameters) {
		arguments = append(arguments, w.argumentFor(builtin.Name, parameter, depth))
	}
	arguments = w.disturb(arguments)
	last := len(arguments) - 1
	switch {
	case receiver != "":
		return "(" + w.argument(w.kindOf(receiver), depth) + ")" + builtin.Name + "(" + strings.Join(arguments, "; ") + ")"
	case last > 0 && w.percent(15):
		return "(" + arguments[last] + ") >> " + builtin.Name + "[" + strings.Join(arguments[:last], "; ") + "]"
	}
	return builtin.Name + "(" + strings.Join(arguments, "; ") + ")"
}

// splitParameters cuts at the semicolons that are in no brackets.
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

func (w writer) argumentFor(builtin, parameter string, depth int) string {
	parts := parameterForm.FindStringSubmatch(parameter)
	if parts == nil {
		return w.argument("any", depth)
	}
	name, label, typeName := parts[1], parts[2], parts[3]
	if name == "by" { // the one label that is written before its parameter's name
		name, label = label, name
	}
	argument := w.argument(w.kindOf(builtin+"."+name, w.unlessGeneral(name), typeName, name), depth)
	if label != "" {
		return label + ": (" + argument + ")"
	}
	return argument
}

// unlessGeneral drops the name of a parameter that says less than its type does.
func (w writer) unlessGeneral(name string) string {
	if slices.Contains([]string{"function", "stream", "string", "number", "block", "separator"}, name) && w.percent(80) {
		return ""
	}
	return name
}

// kindOf returns the first of names that the grammar knows.
func (w writer) kindOf(names ...string) string {
	for _, name := range names {
		if k := w.grammar[name]; k != nil {
			return k.name
		}
	}
	return "any"
}

// disturb sometimes gets the number or the order of arguments wrong.
func (w writer) disturb(arguments []string) []string {
	switch {
	case w.percent(3):
		return slices.Insert(arguments, w.IntN(len(arguments)+1), pick(w, []string{"1", "NULL", "by: 1", "k: 1"}))
	case len(arguments) > 0 && w.percent(2):
		i := w.IntN(len(arguments))
		return slices.Delete(arguments, i, i+1)
	case w.percent(4):
		slices.Reverse(arguments)
	}
	return arguments
}
