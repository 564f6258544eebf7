package spec

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
)

// A text is a page cut into lines, both as bytes in the file and as UTF-8. Rewrite
// replaces whole stored lines, so it cannot change a byte of any other line.
type text struct {
	encoding encoding.Encoding // nil for UTF-8
	bom      []byte
	stored   []storedLine
	lines    []string // in UTF-8, without line ends
}

// A storedLine is the bytes of a line, and those of its line end.
type storedLine struct{ content, end []byte }

func (r Reader) encoding() (encoding.Encoding, error) {
	if r.Encoding == "" {
		return nil, nil
	}
	e, err := htmlindex.Get(strings.Replace(strings.ToLower(r.Encoding), "cp932", "shift_jis", 1))
	if err != nil {
		return nil, fmt.Errorf("unknown encoding %q; try shift_jis, euc-jp, iso-2022-jp, utf-16le or windows-1252", r.Encoding)
	}
	return e, nil
}

// The byte-order marks.
const (
	bomUTF8    = "\xEF\xBB\xBF"
	bomUTF16LE = "\xFF\xFE"
	bomUTF16BE = "\xFE\xFF"
)

// iso2022Shift starts Japanese text in ISO-2022-JP, which is otherwise valid UTF-8.
const iso2022Shift = "\x1b$B"

// detect returns a page's encoding, or nil for UTF-8. A byte-order mark decides
// first. Then valid UTF-8 is taken as UTF-8, even if r names another encoding: a
// folder may hold both, and other text is almost never valid UTF-8 by chance.
func (r Reader) detect(content []byte) (e encoding.Encoding, bomSize int, err error) {
	switch {
	case bytes.HasPrefix(content, []byte(bomUTF8)):
		return nil, len(bomUTF8), nil
	case bytes.HasPrefix(content, []byte(bomUTF16LE)):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), len(bomUTF16LE), nil
	case bytes.HasPrefix(content, []byte(bomUTF16BE)):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), len(bomUTF16BE), nil
	case utf8.Valid(content) && bytes.IndexByte(content, 0) < 0 && !bytes.Contains(content, []byte(iso2022Shift)):
		return nil, 0, nil
	}
	e, err = r.encoding()
	if e == unicode.UTF8 {
		e = nil
	}
	return e, 0, err
}

func (r Reader) decode(file string, content []byte) (*text, error) {
	e, bomSize, err := r.detect(content)
	if err != nil {
		return nil, err
	}
	t := &text{encoding: e, bom: content[:bomSize]}
	t.split(content[bomSize:])
	t.lines = make([]string, len(t.stored))
	for i, line := range t.stored {
		if t.lines[i], err = t.decodeLine(line.content); err != nil {
			return nil, &Error{file, i + 1, err.Error()}
		}
	}
	return t, nil
}

// split cuts at LF, CRLF and CR, in whatever bytes the encoding has for them.
func (t *text) split(content []byte) {
	lf, _ := t.encode("\n")
	cr, _ := t.encode("\r")
	for start, i := 0, 0; start < len(content); {
		end := i
		if bytes.HasPrefix(content[end:], cr) {
			end += len(cr)
		}
		if bytes.HasPrefix(content[end:], lf) {
			end += len(lf)
		}
		if end > i || i == len(content) {
			t.stored = append(t.stored, storedLine{content[start:i], content[i:end]})
			start, i = end, end
		} else {
			i = min(i+len(lf), len(content))
		}
	}
}

func (t *text) decodeLine(stored []byte) (string, error) {
	line := string(stored)
	if t.encoding != nil {
		var err error
		line, err = t.encoding.NewDecoder().String(line)
		if strings.ContainsRune(line, utf8.RuneError) { // A decoder writes U+FFFD for bad input, but a page may also contain one.
			if again, _ := t.encode(line); !bytes.Equal(again, stored) {
				err = encoding.ErrInvalidUTF8
			}
		}
		if err != nil {
			return "", fmt.Errorf("the text is not valid %v; name the right encoding with --encoding", t.encoding)
		}
	}
	switch {
	case strings.Contains(line, "\x00"):
		return "", errors.New("the text has NUL bytes; if it is UTF-16 without a byte-order mark, use --encoding utf-16le or utf-16be, and otherwise save it as UTF-8")
	case strings.Contains(line, iso2022Shift):
		return "", errors.New("the text is not UTF-8 but ISO-2022-JP; use --encoding iso-2022-jp")
	case !utf8.ValidString(line):
		return "", errors.New("the text is not UTF-8; name its encoding, as in --encoding shift_jis, euc-jp or windows-1252")
	}
	return line, nil
}

func (t *text) encode(s string) ([]byte, error) {
	if t.encoding == nil {
		return []byte(s), nil
	}
	return t.encoding.NewEncoder().Bytes([]byte(s))
}

func joinLines(bom []byte, lines []storedLine) []byte {
	content := bytes.Clone(bom)
	for _, line := range lines {
		content = append(append(content, line.content...), line.end...)
	}
	return content
}
