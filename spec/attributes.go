package spec

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// This file reads the attributes of a fence: the part of its info string after the
// language, such as "ignore" in ```shell,ignore. Documentation tools have many ways to
// mark a fence as not to be run, in attributes or in a comment above it. The common
// ones are recognized here, so that such a fence is skipped.

// An attribute is a word, or a name with a value as in title="x" or {"skip": true}.
type attribute struct {
	name, value string
	isQuoted    bool // the name was in quotes
}

// attributePattern matches NAME, NAME=VALUE or NAME: VALUE, and captures the name and
// the value. Each is a quoted string, or a word without spaces and separators.
var attributePattern = sync.OnceValue(func() *regexp.Regexp {
	const word = `"[^"]*"|'[^']*'|[^\s\pZ\p{Cf},;:={}()\[\]"']+`
	return regexp.MustCompile(`(` + word + `)(?:\s*[=:]\s*(` + word + `))?`)
})

// splitAttributes returns the attributes in text, in order.
func splitAttributes(text string) (attributes []attribute) {
	for _, match := range attributePattern().FindAllStringSubmatch(text, -1) {
		name := strings.Trim(match[1], `"'`)
		attributes = append(attributes, attribute{name, strings.Trim(match[2], `"'`), name != match[1]})
	}
	return attributes
}

// isQuotedText reports whether the attribute is a string in quotes, such as a title.
func (a attribute) isQuotedText() bool { return a.isQuoted && a.value == "" }

func (a attribute) String() string {
	if a.value == "" {
		return a.name
	}
	return a.name + "=" + a.value
}

// These regular expressions match the attribute names that mean "run this fence"
// and "do not run this fence". They expect a name from normalizeName.
const (
	runNamesPattern  = `(run|test|exec|eval|check|verif|doctest)\w*`
	skipNamesPattern = `skip(ped|ci)?|ignored?|disabled?|excluded?|excludefromrunall|compilefail|nondeterministic|` +
		`(no|non|not|dont|donot|never|un|skip)` + runNamesPattern
)

var (
	runName  = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^` + runNamesPattern + `$`) })
	skipName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(` + skipNamesPattern + `)$`) })
)

// normalizeName returns a name in lower case, without punctuation, so that
// "no_run", "No-Run" and ".norun" are the same.
func normalizeName(name string) string {
	return strings.NewReplacer("-", "", "_", "", ".", "").Replace(strings.TrimLeft(strings.ToLower(name), "+#@!/"))
}

// saysSkip reports whether a word, or a part of one as in ci-skip, means "do not run".
func saysSkip(word string) bool {
	parts := strings.FieldsFunc(word, func(r rune) bool { return r == '-' || r == '_' })
	return slices.ContainsFunc(append(parts, word), func(part string) bool { return skipName().MatchString(normalizeName(part)) })
}

// forbidsRunning reports whether the attribute says not to run the fence, as
// no_run, skip=true, test=skip and eval=false do.
func (a attribute) forbidsRunning() bool {
	name := normalizeName(a.name)
	isAboutRunning := runName().MatchString(name) || name == "ci" || name == "xaconform"
	isFalse := slices.Contains([]string{"false", "f", "no", "none", "off", "0", "never"}, strings.ToLower(a.value))
	if isFalse {
		return isAboutRunning
	}
	return !a.isQuotedText() && saysSkip(a.name) || isAboutRunning && saysSkip(a.value)
}

// negation matches a phrase such as "not run". It captures the negative word and the verb.
var negation = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)\b(no|not|never|don['’]?t)\s+(?:(?:be|to)\s+)?(run|runnable|test|tested|execute|executed)\b`)
})

// joinNegations rewrites a phrase such as "don't run" as "not-run", which is one attribute.
func joinNegations(text string) string {
	return negation().ReplaceAllStringFunc(text, func(phrase string) string {
		return "not-" + negation().FindStringSubmatch(phrase)[2]
	})
}

// optionsPrefix matches the "xa-conform:" that may come before xa-conform's own options.
var optionsPrefix = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?:^|[\s,;:{])` + toolName + `\s*:`) })

// parseAttributes sets o from the attributes of a fence. xa-conform's own options work
// there as they do in a comment. An attribute that forbids running sets o.skip, and
// quoted text directly after it is the reason. Other attributes are ignored.
func (o *options) parseAttributes(text string) error {
	if at := optionsPrefix().FindStringIndex(text); at != nil {
		ownOptions := strings.TrimSuffix(strings.TrimRight(text[at[1]:], " \t}"), "-->")
		if err := o.parseList(strings.TrimSpace(ownOptions)); err != nil {
			return err
		}
		text = text[:at[0]]
	}
	attributes := splitAttributes(joinNegations(text))
	for i, a := range attributes {
		isReasonNext := i+1 < len(attributes) && attributes[i+1].isQuotedText() && !isBlank(attributes[i+1].name)
		switch {
		case a.forbidsRunning() && isReasonNext:
			o.skip = attributes[i+1].name
		case a.forbidsRunning() && o.skip == "":
			o.skip = fmt.Sprintf("its fence says %s", a)
		case !a.isQuotedText() && slices.Contains([]string{"timeout", "match", "status", "oneshell"}, normalizeName(a.name)):
			if err := o.set(strings.TrimPrefix(a.String(), ".")); err != nil {
				return err
			}
		}
	}
	return nil
}

var (
	// anyComment matches <!-- text -->, {/* text */} (MDX) or [//]: # (text), and captures the text.
	anyComment = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^[\s>]*(?:<!--|\{/\*|\[.*\]:\s*(?:#|<>)\s*[("'])(.*?)(?:-->|\*/\}|[)"'])?\s*$`)
	})
	// linterName matches the tools whose "ignore" or "disable" is not about running.
	linterName = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)prettier|dprint|fmt|format|lint|spell|vale|link|toc\b`)
	})
)

// parseOtherComment reads a comment above a fence that is not an xa-conform comment.
// It sets o.skip if the comment forbids running the fence, as <!-- notest -->,
// <!-- $MDX skip --> and <!-- do not run this --> do.
func (o *options) parseOtherComment(comment string) {
	match := anyComment().FindStringSubmatch(comment)
	if match == nil || o.skip != "" {
		return
	}
	text := strings.TrimSpace(match[1])
	const maxWords = 2 // a tool and its directive, as in "$MDX skip"; a longer comment is prose
	isDirective := len(strings.Fields(text)) <= maxWords && !linterName().MatchString(text)
	if negation().MatchString(text) || isDirective && slices.ContainsFunc(splitAttributes(text), attribute.forbidsRunning) {
		o.skip = "the comment above its fence says " + text
	}
}
