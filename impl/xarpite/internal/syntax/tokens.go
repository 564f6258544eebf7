package syntax

import "strings"

// A TokenKind is a class of source text that is shown in one colour.
type TokenKind string

// The kinds of token. Brackets, commas, semicolons and white space have none.
const (
	CommentToken  TokenKind = "comment"
	NameToken     TokenKind = "name"
	NumberToken   TokenKind = "number"
	OperatorToken TokenKind = "operator"
	StringToken   TokenKind = "string" // also a regular expression
)

// A Token is the bytes of a script from Start up to End.
type Token struct {
	Kind       TokenKind
	Start, End int
}

// Tokens returns the tokens of a script in source order, for highlighting.
//
// A lexer alone cannot do this, because only the grammar tells a division from
// a regular expression. So Tokens parses the script to find its literals, and
// then scans the text between them.
func Tokens(src string, options Options) ([]Token, error) {
	t := &tokenizer{parser: parser{src: src, options: options}, ranges: map[Node]sourceRange{}, literals: map[int]Node{}}
	options.Span = func(n Node, start, end int) { t.ranges[n] = sourceRange{start, end} }
	script, err := Parse(src, options)
	if err != nil {
		return nil, err
	}
	t.findLiterals(script)
	if options.Embedded {
		t.literal(script.Items[0], len(src))
	}
	for t.pos < len(src) {
		t.scan()
	}
	return t.tokens, nil
}

type sourceRange struct{ start, end int }

type tokenizer struct {
	parser
	ranges   map[Node]sourceRange // includes nodes that the parser tried and dropped
	literals map[int]Node         // those of the final tree, by their first byte
	tokens   []Token
}

// findLiterals does not recurse, because nothing limits the depth of a chain such as 1+1+….
func (t *tokenizer) findLiterals(root Node) {
	for pending := []Node{root}; len(pending) > 0; pending = pending[1:] {
		n := pending[0]
		pending = append(pending, Children(n)...)
		switch n.(type) {
		case *Number, *String, *Regex, *Template:
			if r, hasRange := t.ranges[n]; hasRange { // the text inside a Template has none
				t.literals[r.start] = n
			}
		}
	}
}

// emit makes a token of the text up to end, and moves there.
func (t *tokenizer) emit(kind TokenKind, end int) {
	if end > t.pos {
		t.tokens = append(t.tokens, Token{kind, t.pos, end})
		t.pos = end
	}
}

// scan reads one literal, comment, name or other byte.
func (t *tokenizer) scan() {
	start := t.pos
	switch n := t.literals[start]; {
	case n != nil:
		t.literal(n, t.ranges[n].end)
	case strings.IndexByte(" \t\r\n()[]{},;", t.src[start]) >= 0:
		t.pos++
	case t.sees("$#"): // the length operator, whose # starts no comment
		t.emit(OperatorToken, start+len("$#"))
	case t.skipSpace(start) > start:
		t.emit(CommentToken, t.skipSpace(start))
	case startsName(t.rest()):
		t.name()
		t.tokens = append(t.tokens, Token{NameToken, start, t.pos})
	default:
		t.emit(OperatorToken, start+1)
	}
}

func (t *tokenizer) literal(n Node, end int) {
	switch n := n.(type) {
	case *Number:
		t.emit(NumberToken, end)
	case *Template:
		for _, part := range n.Parts {
			if embedding, ok := part.(*Embedding); ok {
				t.emit(StringToken, embedding.Pos())
				t.embedding(embedding)
			}
		}
	}
	t.emit(StringToken, end)
}

// embedding reads $factor, $%format(…) or <%= … %>.
func (t *tokenizer) embedding(n *Embedding) {
	if !t.sees("<%=") {
		factor := t.ranges[n.X]
		t.emit(OperatorToken, factor.start)
		for t.pos < factor.end {
			t.scan()
		}
		return
	}
	t.emit(OperatorToken, t.pos+len("<%="))
	for t.pos < len(t.src) && (!t.sees("%>") || t.literals[t.pos] != nil) {
		t.scan()
	}
	t.emit(OperatorToken, min(t.pos+len("%>"), len(t.src)))
}
