package builtin

import (
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

func csvRows() []section {
	const (
		options  = "([separator: separator: STRING; ][quote: quote: STRING; ]"
		encoding = options + "value: STREAM<ARRAY<STRING>>): STREAM<STRING>"
		decoding = options + "lines: STREAM<STRING>): STREAM<ARRAY<STRING>>"
	)
	return []section{
		spec("csv.md#csv",
			fn("CSV", encoding, 1, many, perRow(",", dialect.encode))),
		spec("csv.md#tsv-and-tsvd",
			fn("TSV", encoding, 1, many, perRow("\t", dialect.encode)),
			fn("TSVD", decoding, 1, many, perRow("\t", dialect.decode))),
		spec("csv.md#csvd",
			fn("CSVD", decoding, 1, many, perRow(",", dialect.decode))),
	}
}

// A dialect is a separator and a quote of one character each. encoding/csv
// is not used, because it has a fixed quote and other rules for blanks.
type dialect struct{ separator, quote string }

// blanks are the characters that are dropped around a cell.
const blanks = " \t"

// perRow makes a function that converts each item of its last argument.
func perRow(separator string, convert func(dialect, *env, Value) (Value, error)) function {
	return func(e *env, args []Value) (Value, error) {
		d, err := e.dialectOf(args[:len(args)-1], separator)
		if err != nil {
			return null, err
		}
		return e.Map(last(args), func(item Value) (Value, error) { return convert(d, e, item) })
	}
}

// dialectOf checks the options in the order of the official engines, which
// shows when several are wrong.
func (e *env) dialectOf(args []Value, defaultSeparator string) (d dialect, err error) {
	separator, quote, hasUnknown := value.Text(defaultSeparator), value.Text(`"`), false
	for _, arg := range args {
		if !isNamed(arg) {
			return d, errUsage
		}
		if option, ok := named(arg, "separator"); ok {
			separator = option
		} else if option, ok := named(arg, "quote"); ok {
			quote = option
		} else {
			hasUnknown = true
		}
	}
	if d.separator, err = e.oneUnit(separator); err != nil {
		return d, err
	}
	if d.quote, err = e.oneUnit(quote); err != nil {
		return d, err
	}
	if hasUnknown {
		return d, errUsage
	}
	if d.separator == d.quote || wtf8.HasLone(d.separator+","+d.quote) {
		e.Scheduler.Unspecified()
	}
	return d, nil
}

// oneUnit converts an option to a string of one UTF-16 unit.
func (e *env) oneUnit(option Value) (string, error) {
	text, err := e.TextOf(option)
	if err == nil && wtf8.Len(text) != 1 {
		return "", errUsage
	}
	return text, err
}

func (d dialect) encode(e *env, item Value) (Value, error) {
	array := item.Array()
	if array == nil {
		return null, value.WrongType("an array of cells", item)
	}
	cells, err := e.texts(array.Items())
	for i, cell := range cells {
		if d.needsQuotes(cell) {
			cells[i] = d.quote + strings.ReplaceAll(cell, d.quote, d.quote+d.quote) + d.quote
		}
	}
	return value.Text(strings.Join(cells, d.separator)), err
}

func (d dialect) needsQuotes(cell string) bool {
	for _, special := range [...]string{d.separator, d.quote, "\r", "\n"} {
		if strings.Contains(cell, special) {
			return true
		}
	}
	return strings.Trim(cell, blanks) != cell
}

func (d dialect) decode(e *env, item Value) (Value, error) {
	line, err := e.TextOf(item)
	if !strings.Contains(line, d.quote) {
		return d.unquotedCells(line), err
	}
	return d.cells(line), err
}

// unquotedCells is a fast path of cells for a line without quotes. It copies nothing.
func (d dialect) unquotedCells(line string) Value {
	cells := splitBytes(line, d.separator, many)
	for i, cell := range cells {
		cells[i] = value.Text(strings.Trim(value.String(cell).Text(), blanks))
	}
	return value.NewArray(cells...)
}

// cells splits a line. It drops the blanks at either end of a cell, unless they are quoted.
func (d dialect) cells(line string) Value {
	var (
		cells  []Value
		cell   []byte
		kept   int // the length of cell without its trailing blanks
		quoted bool
	)
	for line != "" {
		size := 1
		switch {
		case quoted && strings.HasPrefix(line, d.quote) && strings.HasPrefix(line[len(d.quote):], d.quote):
			cell, size = append(cell, d.quote...), 2*len(d.quote)
			kept = len(cell)
		case strings.HasPrefix(line, d.quote):
			quoted, size = !quoted, len(d.quote)
		case !quoted && strings.HasPrefix(line, d.separator):
			cells = append(cells, value.Text(string(cell[:kept])))
			cell, kept, size = cell[:0], 0, len(d.separator)
		case quoted || strings.IndexByte(blanks, line[0]) < 0:
			cell = append(cell, line[0])
			kept = len(cell)
		case len(cell) > 0: // a blank, which is kept if more follows
			cell = append(cell, line[0])
		}
		line = line[size:]
	}
	return value.NewArray(append(cells, value.Text(string(cell[:kept])))...)
}
