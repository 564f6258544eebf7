package spec

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// This file reads what follows a fence's label, as in ```shell,ignore.

// An attribute is a word, or a name with a value as in title="x" or {"skip": true}.
type attribute struct {
	name, value string
	isQuoted    bool // the name was in quotes
}

var attributePattern = sync.OnceValue(func() *regexp.Regexp {
	const word = `"[^"]*"|'[^']*'|[^\s\pZ\p{Cf},;:={}()\[\]"']+`
	return regexp.MustCompile(`(` + word + `)(?:\s*[=:]\s*(` + word + `))?`)
})

func parseAttributes(text string) (attributes []attribute) {
	for _, match := range attributePattern().FindAllStringSubmatch(text, -1) {
		name := strings.Trim(match[1], `"'`)
		attributes = append(attributes, attribute{name, strings.Trim(match[2], `"'`), name != match[1]})
	}
	return attributes
}

// isText reports whether the attribute is a string in quotes, such as a title.
func (a attribute) isText() bool { return a.isQuoted && a.value == "" }

func (a attribute) String() string {
	if a.value == "" {
		return a.name
	}
	return a.name + "=" + a.value
}

// The names with which authors and other tools say whether a fence is to be run,
// in lower case and without "-", "_" and ".".
const (
	namesForRun  = `(run|test|exec|eval|check|verif|doctest)\w*`
	namesForSkip = `skip(ped|ci)?|ignored?|disabled?|excluded?|excludefromrunall|compilefail|nondeterministic|` +
		`(no|non|not|dont|donot|never|un|skip)` + namesForRun
)

var (
	runName  = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^` + namesForRun + `$`) })
	skipName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(` + namesForSkip + `)$`) })
)

// bareName returns a name in lower case, without the signs that tools put in it.
func bareName(name string) string {
	return strings.NewReplacer("-", "", "_", "", ".", "").Replace(strings.TrimLeft(strings.ToLower(name), "+#@!/"))
}

// saysSkip reports whether a word, or a part of one as in ci-skip, says not to run.
func saysSkip(word string) bool {
	parts := strings.FieldsFunc(word, func(r rune) bool { return r == '-' || r == '_' })
	return slices.ContainsFunc(append(parts, word), func(part string) bool { return skipName().MatchString(bareName(part)) })
}

// forbidsRunning reports whether the attribute says not to run the fence, as
// no_run, skip=true, test=skip and eval=false do.
func (a attribute) forbidsRunning() bool {
	name := bareName(a.name)
	isAboutRunning := runName().MatchString(name) || name == "ci" || name == "xaconform"
	if slices.Contains([]string{"false", "f", "no", "none", "off", "0", "never"}, strings.ToLower(a.value)) {
		return isAboutRunning
	}
	return !a.isText() && saysSkip(a.name) || isAboutRunning && saysSkip(a.value)
}

// negation matches a phrase such as "not run". Its groups are the two words.
var negation = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)\b(no|not|never|don['’]?t)\s+(?:(?:be|to)\s+)?(run|runnable|test|tested|execute|executed)\b`)
})

// joinNegations makes one attribute of a phrase such as "don't run".
func joinNegations(text string) string {
	return negation().ReplaceAllStringFunc(text, func(phrase string) string {
		return "not-" + negation().FindStringSubmatch(phrase)[2]
	})
}

// optionsPrefix matches the "xa-conform:" with which our options may start after a label.
var optionsPrefix = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?:^|[\s,;:{])` + toolName + `\s*:`) })

// parseAttributes takes in the text after a fence's label. Our own options count
// there as they do in a comment. Other attributes are for other tools.
func (o *options) parseAttributes(text string) error {
	if at := optionsPrefix().FindStringIndex(text); at != nil {
		ours := strings.TrimSuffix(strings.TrimRight(text[at[1]:], " \t}"), "-->")
		if err := o.parseList(strings.TrimSpace(ours)); err != nil {
			return err
		}
		text = text[:at[0]]
	}
	attributes := parseAttributes(joinNegations(text))
	for i, a := range attributes {
		switch {
		case a.forbidsRunning() && i+1 < len(attributes) && attributes[i+1].isText() && !isBlank(attributes[i+1].name):
			o.skip = attributes[i+1].name
		case a.forbidsRunning() && o.skip == "":
			o.skip = fmt.Sprintf("its fence says %s", a)
		case !a.isText() && slices.Contains([]string{"timeout", "match", "status", "oneshell"}, bareName(a.name)):
			if err := o.set(strings.TrimPrefix(a.String(), ".")); err != nil {
				return err
			}
		}
	}
	return nil
}

var (
	// anyComment matches a comment of HTML, of MDX, or in the form [//]: # (text).
	anyComment = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^[\s>]*(?:<!--|\{/\*|\[.*\]:\s*(?:#|<>)\s*[("'])(.*?)(?:-->|\*/\}|[)"'])?\s*$`)
	})
	// linterName matches the tools whose "ignore" or "disable" is not about running.
	linterName = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)prettier|dprint|fmt|format|lint|spell|vale|link|toc\b`)
	})
)

// parseOtherComment takes in a comment that is not ours. One such as <!-- notest -->,
// <!-- $MDX skip --> or <!-- do not run this --> says not to run the fence.
func (o *options) parseOtherComment(comment string) {
	match := anyComment().FindStringSubmatch(comment)
	if match == nil || o.skip != "" {
		return
	}
	text := strings.TrimSpace(match[1])
	const maxWords = 2 // the name of a tool, and what it is told
	isDirective := len(strings.Fields(text)) <= maxWords && !linterName().MatchString(text)
	if negation().MatchString(text) || isDirective && slices.ContainsFunc(parseAttributes(text), attribute.forbidsRunning) {
		o.skip = "the comment above its fence says " + text
	}
}
