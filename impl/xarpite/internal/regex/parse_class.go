package regex

import "strings"

// class reads a class, after the bracket. Its members are united, && intersects
// such unions, and ^ negates the whole.
func (p *parser) class() charSet {
	p.descend()
	negated := p.accept("^")
	var operands, members []charSet
	for isFirst := true; ; isFirst = false {
		p.skipComments()
		switch {
		case p.rest == "":
			p.fail("missing closing ]")
		case p.flatClasses && !p.isAt("]"):
			members = append(members, p.classMember())
		case isFirst && !p.flatClasses && p.isAt("]"): // a member, since a class cannot be empty
			p.notPortable()
			members = append(members, p.classMember())
		case p.accept("["):
			p.notPortable()
			members = append(members, p.class())
		case p.accept("&&"):
			p.notPortable()
			if members != nil {
				operands, members = append(operands, union(members...)), nil
			} else if p.isAt("]&") {
				p.fail("&& has nothing to intersect")
			}
		case p.accept("]"):
			p.depth--
			if members != nil || operands == nil {
				operands = append(operands, union(members...))
			}
			if negated {
				return not(intersection(operands...))
			}
			return intersection(operands...)
		default:
			members = append(members, p.classMember())
		}
	}
}

// classMember reads a character, a range, or an escape such as \d.
func (p *parser) classMember() charSet {
	if startsWithSetEscape(p.rest) {
		p.next()
		set := p.setEscape()
		if p.isAt("-") && !strings.HasPrefix(p.rest, "-]") {
			p.notPortable()
		}
		return set
	}
	low := p.classCharacter()
	p.skipComments()
	if !p.acceptRangeHyphen() {
		return p.setOf(low)
	}
	p.skipComments()
	high := p.classCharacter()
	if low > high {
		p.fail("the range %c-%c is out of order", low, high)
	}
	return p.withFlags(between(low, high))
}

// startsWithSetEscape reports whether text starts with an escape that stands for a
// set. At the start of a range, \v is the vertical tab.
func startsWithSetEscape(text string) bool {
	return len(text) > 1 && text[0] == '\\' && strings.Contains(setLetters, text[1:2]) && !strings.HasPrefix(text, `\v-`)
}

// acceptRangeHyphen consumes a hyphen if a single character follows it.
func (p *parser) acceptRangeHyphen() bool {
	end, isHyphen := strings.CutPrefix(p.rest, "-")
	switch {
	case !isHyphen || end == "" || end[0] == ']':
		return false
	case end[0] == '[' && !p.flatClasses:
		p.notPortable()
		return false
	case startsWithSetEscape(end) && end[1] != 'v': // JavaScript allows [a-\d] outside Unicode mode
		p.fromJavaScript()
		return false
	}
	return p.accept("-")
}

func (p *parser) classCharacter() rune {
	switch {
	case !p.accept(`\`):
		if p.isAt("[") || strings.HasPrefix(p.rest, "&&") {
			p.notPortable()
		}
		return p.next()
	case p.accept("-"):
		return '-'
	case p.accept("b"):
		p.fromJavaScript()
		return '\b'
	case p.accept("v"):
		p.notPortable()
		return '\v'
	}
	return p.characterEscape()
}
