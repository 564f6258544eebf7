package spec

import (
	"cmp"
	"regexp"
	"strings"
	"sync"

	"github.com/yuin/goldmark/ast"
)

// maxRule is the length in bytes at which a rule is cut, since a report may
// repeat it many times.
const maxRule = 4 << 10

// A ruleTracker follows the paragraphs of a page, to give each fence its rule.
type ruleTracker struct {
	// scopes has an entry for the page, and one for each open <details> element.
	scopes []ruleScope
}

// A ruleScope is what has been read since the last heading, either in one
// <details> element or outside all of them.
type ruleScope struct {
	paragraphs map[ast.Node]string // the latest one in each container, such as a list item
	lastUsed   string              // the rule of the latest fence
	inherited  string              // the rule of a fence that has no paragraph above it in this scope
}

func newRuleTracker() *ruleTracker { return &ruleTracker{scopes: make([]ruleScope, 1)} }

func (t *ruleTracker) innermost() *ruleScope { return &t.scopes[len(t.scopes)-1] }

// isFolded reports whether a <details> element is open.
func (t *ruleTracker) isFolded() bool { return len(t.scopes) > 1 }

// heading forgets the rules of the section that has ended.
func (t *ruleTracker) heading() { clear(t.scopes) }

var detailsTag = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)</?details[\s>]`) })

// paragraph takes in a paragraph. The tags of <details> arrive as paragraphs
// too: see rawHTMLParser.
func (t *ruleTracker) paragraph(n ast.Node, lines []sourceLine) {
	var prose, tags []string
	for _, line := range lines {
		text := strings.TrimSpace(line.text)
		if strings.HasPrefix(text, "<") {
			tags = append(tags, detailsTag().FindAllString(text+" ", -1)...)
		}
		if len(tags) == 0 {
			prose = append(prose, text)
		}
	}
	text := strings.Join(prose, "\n")
	isTableOrTag := strings.HasPrefix(text, "|") || strings.HasPrefix(text, "<")
	if scope := t.innermost(); text != "" && !isTableOrTag {
		if scope.paragraphs == nil {
			scope.paragraphs = map[ast.Node]string{}
		}
		scope.paragraphs[n.Parent()] = strings.ToValidUTF8(text[:min(len(text), maxRule)], "")
	}
	for _, tag := range tags {
		if !strings.HasPrefix(tag, "</") {
			t.scopes = append(t.scopes, ruleScope{inherited: cmp.Or(t.innermost().lastUsed, t.above(n))})
		} else if t.isFolded() {
			t.scopes = t.scopes[:len(t.scopes)-1]
		}
	}
}

// fence returns the rule of a fence that holds examples.
func (t *ruleTracker) fence(n ast.Node) string {
	t.innermost().lastUsed = t.above(n)
	return t.innermost().lastUsed
}

// above returns the paragraph above a block. It looks in the block's own
// container and then outwards, so the items of a list in between do not count.
func (t *ruleTracker) above(block ast.Node) string {
	for container := block.Parent(); container != nil; container = container.Parent() {
		if text, found := t.innermost().paragraphs[container]; found {
			return text
		}
	}
	return t.innermost().inherited
}
