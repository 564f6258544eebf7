package generate

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

// This file knows what the specification leaves open, beyond what the
// reference itself notices as it runs.

// limitOrDeadlock matches the errors in which implementations may differ.
var limitOrDeadlock = regexp.MustCompile(`(more|larger) than \d|deadlock`)

// isOrdinary reports whether every implementation must fail in the same way.
func isOrdinary(err error) bool {
	failure, isScripts := errors.AsType[*xarpite.Error](err)
	return isScripts && failure.Unwrap() == nil && !limitOrDeadlock.MatchString(failure.Message)
}

var (
	// U+FFFD, which stands for a lone surrogate, in each encoding.
	encodedSurrogate = regexp.MustCompile(`EF%BF%BD|239\D191\D189|77\+9|\+/vQ|vv70|65533`)
	plainName        = regexp.MustCompile(`^\w*$`)
	manyDigits       = regexp.MustCompile(`\d{12}`)
)

var (
	inexact  = strings.Fields("SIN COS TAN ASIN ACOS ATAN ATAN2 EXP LOG POW")
	encoders = strings.Fields("UTF8 BASE64 URL PERCENT URLD PERCENTD")
	classes  = strings.Fields("INT DOUBLE BIG BOOLEAN STRING REGEX ARRAY OBJECT FUNCTION STREAM PROMISE BLOB ERROR VALUE NULL_CLASS MATH")
)

func showsWhatIsOpen(nodes []*node, output string, apiVersion int) bool {
	return slices.ContainsFunc(nodes, func(n *node) bool {
		switch {
		case n.uses(inexact...), n.uses("a ^ b"):
			return manyDigits.MatchString(output)
		case n.uses("URLD", "PERCENTD") && strings.ContainsFunc(n.script+output, func(r rune) bool { return r > 0xFFFF }):
			return true
		case n.uses(encoders...):
			return encodedSurrogate.MatchString(output)
		case n.uses("MINOR", "PATCH"):
			return !n.parent.uses("a ?= b")
		case n.uses("::awaitException"):
			return !n.parent.parent.uses("a ?= b")
		case n.uses(classes...):
			return opensClass(n)
		case n.uses("caught value"):
			return readsMessage(n, nodes, apiVersion)
		case n.uses("SORT", "SORTR"):
			return watchesSorting(n.parent, nodes)
		}
		return false
	})
}

// opensClass reports whether a script could list the keys of a built-in class.
func opensClass(class *node) bool {
	parent := class.parent
	isExtensionKey := parent.Kind == "block" && parent.parent.uses("a : b")
	return !isExtensionKey && !parent.uses("a ?= b", "a !?= b", "a == b", "a != b", "a . b", "a{b}")
}

// watchesSorting reports whether the calls of a comparator could be seen.
func watchesSorting(call *node, nodes []*node) bool {
	return slices.ContainsFunc(nodes, func(n *node) bool {
		return n.isWithin(call) && n.uses("OUT", "a = b", "a += b", "a++", "++a", "::push")
	})
}

// readsMessage reports whether a handler looks at more than the class of a
// string that a builtin has thrown. Those are known by being long.
func readsMessage(catch *node, nodes []*node, apiVersion int) bool {
	brackets := catch.Children[1]
	handler := brackets.Children[0]
	if len(handler.Children) == 0 {
		return false
	}
	name := strings.TrimSpace(catch.script[brackets.Start+1 : handler.Start])
	isRead := slices.ContainsFunc(nodes, func(n *node) bool {
		return n.Kind == "name" && n.text() == name && n.isWithin(catch) && !n.parent.uses("a ?= b", "a !?= b")
	})
	if !isRead {
		return !plainName.MatchString(name) // it may be read under another
	}
	body := handler.Children[0].Start
	trap := strings.ReplaceAll("§ ?= STRING && $#§ > 11 && EXIT(1); ", "§", name)
	_, err := run(catch.script[:body]+trap+catch.script[body:], apiVersion)
	_, isTrapped := errors.AsType[xarpite.ExitError](err)
	return isTrapped
}
