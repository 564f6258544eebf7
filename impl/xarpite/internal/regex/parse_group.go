package regex

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// group reads a group, after the parenthesis. It returns nil for flags such
// as (?i), which last to the end of the enclosing group.
func (p *parser) group() *node {
	outerFlags := p.flags
	n := &node{kind: sequenceNode}
	p.skipComments()
	switch {
	case !p.accept("?"):
		n = p.capture()
	case p.accept(":"):
	case p.isAt("=!"):
		n = &node{kind: lookAheadNode, negated: p.next() == '!'}
	case p.accept("<="):
		n = &node{kind: lookBehindNode}
	case p.accept("<!"):
		n = &node{kind: lookBehindNode, negated: true}
	case p.accept("<"):
		n = p.capture()
		p.nameGroup(p.takeUntil(">"), n.group)
	case p.accept(">"):
		p.notPortable()
		n = &node{kind: atomicNode}
	default:
		if !p.inlineFlags() {
			return nil
		}
	}
	p.descend()
	n.children = []*node{p.choice()}
	p.depth--
	if !p.accept(")") {
		p.fail("missing closing )")
	}
	p.flags = outerFlags
	p.open = slices.DeleteFunc(p.open, func(group int) bool { return group == n.group })
	if n.kind == lookBehindNode && !isPortableLookBehind(n.children[0]) {
		p.notPortable()
	}
	return n
}

func (p *parser) capture() *node {
	p.open = append(p.open, p.groups)
	p.groups++
	return &node{kind: captureNode, group: p.groups - 1}
}

// flagLetters are the flags of (?i). The native engine accepts Java's u, U and
// c, and ignores them.
var flagLetters = map[rune]Flags{
	'i': IgnoreCase, 'm': Multiline, 's': dotAll, 'd': unixLines, 'x': comments,
	'u': 0, 'U': 0, 'c': 0,
}

// inlineFlags reads the rest of (?i-m) or (?i-m:, and reports whether a group follows.
func (p *parser) inlineFlags() (isGroup bool) {
	turnOn := true
	if p.isAt("imsdxuUc-)") {
		p.notPortable()
	}
	for p.skipComments(); p.rest != ""; p.skipComments() {
		letter := p.next()
		flag, isFlag := flagLetters[letter]
		switch {
		case letter == ')' || letter == ':':
			return letter == ':'
		case letter == '-':
			turnOn = false
		case !isFlag:
			p.fail("%c after (? is neither a flag nor a kind of group", letter)
		case turnOn:
			p.flags |= flag
		default:
			p.flags &^= flag
		}
	}
	p.fail("missing closing )")
	return false
}

// nameGroup gives a group a name. Groups may share one, as they may in the
// alternatives of a JavaScript pattern.
func (p *parser) nameGroup(name string, group int) {
	name = p.decodeName(name)
	if !isIdentifier(name) {
		p.fail("%q cannot be the name of a group", name)
	}
	isPlain := strings.Contains(letters, name[:1]) && strings.Trim(name, letters+digits) == ""
	if !isPlain || p.names[name] != nil {
		p.fromJavaScript()
	}
	if p.names == nil {
		p.names = map[string][]int{}
	}
	p.names[name] = append(p.names[name], group)
}

// decodeName replaces each \u escape in the name of a group with its character.
func (p *parser) decodeName(name string) string {
	var decoded []rune
	for inner := (parser{rest: name}); inner.rest != ""; {
		if inner.accept(`\u`) {
			p.fromJavaScript()
			decoded = append(decoded, inner.unicodeEscape())
		} else {
			decoded = append(decoded, inner.next())
		}
	}
	return string(decoded)
}

// isIdentifier reports whether name is an identifier in JavaScript.
func isIdentifier(name string) bool {
	for i, r := range name {
		canStart := r == '$' || r == '_' || unicode.In(r, unicode.L, unicode.Nl, unicode.Other_ID_Start)
		canFollow := unicode.In(r, unicode.Nd, unicode.Mn, unicode.Mc, unicode.Pc, unicode.Other_ID_Continue, unicode.Join_Control)
		if !canStart && (i == 0 || !canFollow) {
			return false
		}
	}
	return name != ""
}

// A pendingReference is a back-reference. It is resolved when the whole pattern
// has been read, since its group may come later.
type pendingReference struct {
	node *node
	name string // empty if the node has its group's number already
}

// numberedReference reads \1, after the backslash. It takes another digit only
// if a group with that number has been opened, so (a)\10 is \1 and then 0.
func (p *parser) numberedReference() *node {
	group := int(p.next() - '0')
	for p.isAt(digits) {
		longer := group*10 + int(p.rest[0]-'0')
		if longer >= p.groups {
			p.notPortable()
			break
		}
		group = longer
		p.next()
	}
	return p.reference(group, "")
}

// namedReference reads \k<name>, after the k.
func (p *parser) namedReference() *node {
	if !p.accept("<") {
		p.fail(`\k must be followed by <name>`)
	}
	name := p.decodeName(p.takeUntil(">"))
	if group, err := strconv.Atoi(name); err == nil && group > 0 {
		p.notPortable()
		return p.reference(group, "")
	}
	if groups := p.names[name]; groups != nil {
		return p.reference(groups[0], name)
	}
	p.fromJavaScript()
	if name == "" {
		p.fail(`\k<> names no group`)
	}
	return p.reference(0, name)
}

func (p *parser) reference(group int, name string) *node {
	if group >= p.groups || slices.Contains(p.open, group) {
		p.notPortable()
	}
	n := &node{kind: backReferenceNode, group: group, ignoreCase: p.flags&IgnoreCase != 0}
	p.references = append(p.references, pendingReference{n, name})
	return n
}

// resolveReferences checks that each back-reference has a group.
func (p *parser) resolveReferences() {
	for _, pending := range p.references {
		n, groups := pending.node, p.names[pending.name]
		switch {
		case pending.name == "" && n.group >= p.groups:
			p.fail("there is no group %d to refer to", n.group)
		case pending.name == "":
		case groups == nil:
			p.fail("there is no group named %s to refer to", pending.name)
		case len(groups) == 1:
			n.group = groups[0]
		default:
			// In JavaScript at most one of the groups is set, and a reference to
			// any other matches the empty string.
			var each []*node
			for _, group := range groups {
				each = append(each, &node{kind: backReferenceNode, group: group, ignoreCase: n.ignoreCase})
			}
			*n = node{kind: sequenceNode, children: each}
		}
	}
}
