package runner

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	xunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/xa-conform/xa-conform/spec"
)

const (
	baselineFormat = 1
	formatPrefix   = "xa-conform baseline format "
)

// NewBaseline returns an empty baseline that will be written to file.
func NewBaseline(file string) *Baseline {
	return &Baseline{file: file, lineEnd: "\n", head: []string{
		"# Examples that are known to fail. xa-conform --write-baseline keeps this list,",
		"# and the comments that you add above an entry or after it.",
	}}
}

// readText reads a file as UTF-8. It also accepts a byte-order mark and UTF-16,
// because editors and Windows shells can save files that way.
func readText(file string) ([]byte, error) {
	data, err := os.ReadFile(file)
	if err == nil {
		data, _, err = transform.Bytes(xunicode.BOMOverride(encoding.Nop.NewDecoder()), data)
	}
	return data, err
}

// ReadBaseline reads a baseline file.
func ReadBaseline(file string) (*Baseline, error) {
	data, err := readText(file)
	if err != nil {
		return nil, err
	}
	text := string(data)
	b := &Baseline{file: file, lineEnd: "\n", stored: text}
	if strings.TrimSpace(text) == "" {
		return NewBaseline(file), nil
	}
	if strings.Contains(text, "\r\n") {
		b.lineEnd = "\r\n"
	}
	var comments []string
	var errs []error
	sawFormatLine := false
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n")
	for i, line := range lines {
		fail := func(err error) { errs = append(errs, &spec.Error{File: file, Line: i + 1, Message: err.Error()}) }
		switch trimmed := strings.TrimSpace(line); {
		case trimmed == "" && len(comments) == 0: // blank lines are kept only after a comment
		case trimmed == "" || trimmed[0] == '#':
			comments = append(comments, line)
		case !sawFormatLine:
			if err := checkFormat(trimmed); err != nil {
				fail(err)
				return nil, errs[0]
			}
			b.head, comments, sawFormatLine = comments, nil, true
		default:
			e, err := parseEntry(trimmed)
			if err != nil {
				fail(err)
			}
			e.commentsAbove, comments = comments, nil
			b.entries = append(b.entries, e)
		}
	}
	b.tail = comments
	if !sawFormatLine {
		b.head, b.tail = withoutTrailingBlanks(comments), nil
	}
	return b, errors.Join(errs...)
}

func checkFormat(line string) error {
	number, isBaseline := strings.CutPrefix(collapseSpace(line), formatPrefix)
	switch format, err := strconv.Atoi(number); {
	case !isBaseline || err != nil || format < 1:
		return fmt.Errorf("not a baseline: it must start with %q", formatPrefix+strconv.Itoa(baselineFormat))
	case format > baselineFormat:
		return fmt.Errorf("the baseline has format %d, and this xa-conform reads up to %d", format, baselineFormat)
	}
	return nil
}

// parseEntry reads `ID [bin=NAME] [page=FILE or only=FILE] [command=TEXT] [# comment]`.
func parseEntry(line string) (e entry, err error) {
	e.id, line, err = cutWord(line)
	if err == nil && (!strings.Contains(e.id, "#") || !utf8.ValidString(e.id)) {
		err = fmt.Errorf("%q is not the id of an example", e.id)
	}
	for err == nil && line != "" && line[0] != '#' {
		key, rest, _ := strings.Cut(line, "=")
		fields := map[string]*string{"bin": &e.implementation, "page": &e.page, "only": &e.page, "command": &e.command}
		field := fields[key]
		if field == nil {
			return e, fmt.Errorf("expected bin=, page=, only=, command= or a # comment, found %.30q", line)
		}
		e.onlyThisPage = e.onlyThisPage || key == "only"
		*field, line, err = cutWord(rest)
	}
	e.comment = line
	return e, err
}

// cutWord splits s into its first word and the rest. The word may be a quoted Go string.
func cutWord(s string) (word, rest string, err error) {
	if !strings.HasPrefix(s, `"`) && !strings.HasPrefix(s, "`") {
		end := strings.IndexFunc(s+" ", unicode.IsSpace)
		return s[:end], strings.TrimSpace(s[end:]), nil
	}
	quoted, err := strconv.QuotedPrefix(s)
	if err != nil {
		return "", "", fmt.Errorf("the quote in %.30q is not closed", s)
	}
	word, err = strconv.Unquote(quoted)
	return word, strings.TrimSpace(s[len(quoted):]), err
}

// quoteIfNeeded returns the simplest form of s that cutWord reads back as s.
func quoteIfNeeded(s string) string {
	quoted := strconv.Quote(s)
	hasEscapes := quoted != `"`+s+`"`
	switch {
	case !hasEscapes && !strings.ContainsAny(s, " `") && s[0] != '#':
		return s
	case strconv.CanBackquote(s) && !strings.ContainsFunc(s, func(r rune) bool { return !unicode.IsPrint(r) }):
		return "`" + s + "`"
	}
	return quoted
}

func (e entry) String() string {
	line, page := quoteIfNeeded(e.id), "page"
	if e.onlyThisPage {
		page = "only"
	}
	for _, field := range [][2]string{{"bin", e.implementation}, {page, e.page}, {"command", e.command}} {
		if field[1] != "" {
			line += " " + field[0] + "=" + quoteIfNeeded(field[1])
		}
	}
	if e.comment != "" {
		line += "  " + e.comment
	}
	return line
}

func withoutTrailingBlanks(lines []string) []string {
	for len(lines) > 0 && strings.TrimSpace(lines[len(lines)-1]) == "" {
		lines = lines[:len(lines)-1]
	}
	return lines
}

// Write replaces the baseline's file, with the entries sorted. If another
// process has changed the file since it was read, Write keeps those changes too.
func (b *Baseline) Write() error {
	unlock, err := lockDirOf(b.file)
	if err != nil {
		return err
	}
	defer unlock()
	if err := b.mergeChangesOnDisk(); err != nil {
		return err
	}
	text := b.text()
	if err := spec.WriteFile(b.file, []byte(text)); err != nil {
		return err
	}
	b.stored, b.unsaved = text, nil
	return nil
}

// mergeChangesOnDisk reads the file again. If it has changed, b becomes the new
// content with the unsaved calls of Record applied.
func (b *Baseline) mergeChangesOnDisk() error {
	newer, err := ReadBaseline(b.file)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return fmt.Errorf("the baseline has changed since it was read, and is left as it is: %w", err)
	case newer.stored == b.stored:
		return nil
	}
	for _, record := range b.unsaved {
		record(newer)
	}
	newer.unsaved = b.unsaved
	*b = *newer
	return nil
}

func (b *Baseline) text() string {
	slices.SortStableFunc(b.entries, func(x, y entry) int {
		return cmp.Or(cmp.Compare(x.id, y.id), cmp.Compare(x.page, y.page), cmp.Compare(x.implementation, y.implementation))
	})
	lines := append(slices.Clone(b.head), formatPrefix+strconv.Itoa(baselineFormat), "")
	for _, e := range b.entries {
		lines = append(append(lines, e.commentsAbove...), e.String())
	}
	lines = withoutTrailingBlanks(append(lines, b.tail...))
	return strings.Join(lines, b.lineEnd) + b.lineEnd
}
