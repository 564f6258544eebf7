package syntax

import "strings"

// skipSpace returns the offset after the spaces and comments at pos, without
// leaving the line (but for a block comment that spans several).
func (p *parser) skipSpace(pos int) int {
	for pos < len(p.src) {
		switch c := p.src[pos]; {
		case c == ' ' || c == '\t':
			pos++
		case c == '#' && p.hashStartsComment(pos), c == '/' && strings.HasPrefix(p.src[pos:], "//"):
			for pos < len(p.src) && !isLineEnd(p.src[pos]) {
				pos++
			}
		case c == '/' && strings.HasPrefix(p.src[pos:], "/*"):
			end, closed := p.blockCommentEnd(pos)
			if !closed {
				panic(errorAt(pos, "this comment is never closed"))
			}
			pos = end
		default:
			return pos
		}
	}
	return pos
}

// skipInline skips spaces and whole block comments, and never fails: after a
// name in a string, they may turn out to be text.
func (p *parser) skipInline(pos int) int {
	for {
		pos = len(p.src) - len(strings.TrimLeft(p.src[pos:], " \t"))
		if !strings.HasPrefix(p.src[pos:], "/*") {
			return pos
		}
		end, closed := p.blockCommentEnd(pos)
		if !closed {
			return pos
		}
		pos = end
	}
}

func (p *parser) hashStartsComment(pos int) bool {
	return !p.options.SpacedHash || pos == 0 || strings.IndexByte(" \t\r\n", p.src[pos-1]) >= 0
}

func (p *parser) blockCommentEnd(start int) (end int, closed bool) {
	depth := 0
	for pos := start; pos+2 <= len(p.src); {
		switch p.src[pos : pos+2] {
		case "/*":
			depth++
			pos += 2
		case "*/":
			pos += 2
			depth--
			if depth == 0 {
				return pos, true
			}
		default:
			pos++
		}
	}
	return start, false
}

// nextLine starts at a line end and returns where the next line with code in it
// has its first token, and how far that line is indented.
func (p *parser) nextLine(pos int) (token, indent int) {
	if p.line.from == pos+1 {
		return p.line.token, p.line.indent
	}
	token = pos
	for token < len(p.src) && isLineEnd(p.src[token]) {
		token++
		indent = 0
		for token < len(p.src) && (p.src[token] == ' ' || p.src[token] == '\t') {
			token++
			indent++
		}
		token = p.skipSpace(token)
	}
	p.line = lineAhead{pos + 1, token, indent}
	return token, indent
}

// lineAhead remembers nextLine's last answer, as every enclosing level asks again.
type lineAhead struct{ from, token, indent int }

// skipBlank is skipSpace across lines. It stops at the end of an indent block.
func (p *parser) skipBlank(pos int) (next int, crossedLine bool) {
	pos = p.skipSpace(pos)
	if pos == len(p.src) || !isLineEnd(p.src[pos]) {
		return pos, false
	}
	token, indent := p.nextLine(pos)
	if indent < p.indent {
		return pos, false
	}
	return token, true
}

func (p *parser) blank() { p.pos, _ = p.skipBlank(p.pos) }

func isLineEnd(c byte) bool { return c == '\n' || c == '\r' }
func isDigit(c byte) bool   { return '0' <= c && c <= '9' }

func isHexDigit(c byte) bool { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'f' }

func isNamePart(c byte) bool {
	return c >= 0x80 || c == '_' || isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'z'
}

func startsName(s string) bool {
	return s != "" && (s[0] == '`' || isNamePart(s[0]) && !isDigit(s[0]))
}
