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
	namesForSkip = `skip(ped|ci)?|ignored?|disabled|excluded?|excludefromrunall|compilefail|nondeterministic|` +
		`(no|non|not|dont|donot|never|un|skip)` + namesForRun
)

var (
	runName  = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^` + namesForRun + `$`) })
	skipName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(` + namesForSkip + `)$`) })
)

// forbidsRunning reports whether the attribute says not to run the fence, as
// no_run, skip=true and eval=false do.
func (a attribute) forbidsRunning() bool {
	name := strings.NewReplacer("-", "", "_", "", ".", "").Replace(strings.ToLower(a.name))
	isOff := slices.Contains([]string{"false", "no", "off", "0", "never"}, strings.ToLower(a.value))
	if isOff {
		return runName().MatchString(name)
	}
	// rustdoc has ignore-windows and the like.
	return !a.isText() && (skipName().MatchString(name) || strings.HasPrefix(a.name, "ignore-") || strings.HasPrefix(a.name, "skip-"))
}

// joinNegations makes one attribute of a phrase such as "do not run".
var joinNegations = strings.NewReplacer(" no run", " no-run", " not run", " not-run", " don't run", " dont-run", " not tested", " not-tested")

// parseAttributes takes in the text after a fence's label. Our own options count
// there as they do in a comment. Other attributes are for other tools.
func (o *options) parseAttributes(text string) error {
	attributes := parseAttributes(joinNegations.Replace(text))
	for i, a := range attributes {
		switch {
		case a.forbidsRunning() && i+1 < len(attributes) && attributes[i+1].isText() && !isBlank(attributes[i+1].name):
			o.skip = attributes[i+1].name
		case a.forbidsRunning() && o.skip == "":
			o.skip = fmt.Sprintf("its fence says %s", a)
		case !a.isText() && slices.Contains([]string{"timeout", "match", "status", "one-shell"}, strings.TrimPrefix(a.name, ".")):
			if err := o.set(strings.TrimPrefix(a.String(), ".")); err != nil {
				return err
			}
		}
	}
	return nil
}

// parseOtherComment takes in a comment that is not ours. A short one such as
// <!-- notest --> or <!-- $MDX skip --> tells another tool not to run the fence.
func (o *options) parseOtherComment(comment string) {
	text, isComment := strings.CutPrefix(strings.TrimSpace(comment), "<!--")
	words := strings.Fields(strings.TrimSuffix(text, "-->"))
	const maxWords = 2 // the name of a tool, and what it is told
	if isComment && o.skip == "" && len(words) > 0 && len(words) <= maxWords && (attribute{name: words[len(words)-1]}).forbidsRunning() {
		o.skip = "the comment above its fence says " + strings.Join(words, " ")
	}
}
