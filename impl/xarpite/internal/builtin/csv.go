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
// has a fixed quote and other rules for blanks.
type dialect struct{ separator, quote string }

const blanks = " \t"

func perRow(separator string, convert func(dialect, *env, Value) (Value, error)) function {
	return func(e *env, args []Value) (Value, error) {
		d := dialect{separator, `"`}
		for _, arg := range args[:len(args)-1] {
			field := &d.separator
			option, ok := named(arg, "separator")
			if !ok {
				field = &d.quote
				option, ok = named(arg, "quote")
			}
			text, err := e.TextOf(option)
			if err != nil {
				return null, err
			}
			*field = text
			if !ok || wtf8.Len(text) != 1 {
				return null, errUsage
			}
		}
		return e.Map(last(args), func(item Value) (Value, error) { return convert(d, e, item) })
	}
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

// unquotedCells is a shortcut for cells, which copies nothing.
func (d dialect) unquotedCells(line string) Value {
	cells := splitBytes(line, d.separator, many)
	for i, cell := range cells {
		cells[i] = value.Text(strings.Trim(value.String(cell).Text(), blanks))
	}
	return value.NewArray(cells...)
}

// cells drops the blanks at either end of a cell, unless they are quoted.
func (d dialect) cells(line string) Value {
	var (
		cells           []Value
		cell            []byte
		kept            int // the length of cell without its trailing blanks
		started, quoted bool
	)
	for line != "" {
		size := 1
		switch {
		case quoted && strings.HasPrefix(line, d.quote) && strings.HasPrefix(line[len(d.quote):], d.quote):
			cell, size = append(cell, d.quote...), 2*len(d.quote)
			kept = len(cell)
		case strings.HasPrefix(line, d.quote):
			quoted, started, kept, size = !quoted, true, len(cell), len(d.quote)
		case !quoted && strings.HasPrefix(line, d.separator):
			cells = append(cells, value.Text(string(cell[:kept])))
			cell, kept, started, size = cell[:0], 0, false, len(d.separator)
		case quoted || strings.IndexByte(blanks, line[0]) < 0:
			cell = append(cell, line[0])
			started, kept = true, len(cell)
		case started:
			cell = append(cell, line[0])
		}
		line = line[size:]
	}
	return value.NewArray(append(cells, value.Text(string(cell[:kept])))...)
}
