package builtin

import (
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

func charCodeRows() []section {
	return []section{
		spec("text.md#code-units",
			fn("CHAR_CODE", "(char: STRING): INT", 1, 1, onText(codeUnits.encodeOne)),
			fn("CHAR_CODES", "(string: STRING): STREAM<INT>", 1, 1, onText(codeUnits.encodeAll)),
			fn("CHAR_CODED", "(charCode: INT): STRING", 1, 1, codeUnits.decodeOne),
			fn("CHAR_CODESD", "(charCodes: STREAM<INT>): STRING", 1, 1, codeUnits.decodeAll)),
		spec("text.md#code-points",
			fn("CODE_POINT", "(char: STRING): INT", 1, 1, onText(codePoints.encodeOne)),
			fn("CODE_POINTS", "(string: STRING): STREAM<INT>", 1, 1, onText(codePoints.encodeAll)),
			fn("CODE_POINTD", "(codePoint: INT): STRING", 1, 1, codePoints.decodeOne),
			fn("CODE_POINTSD", "(codePoints: STREAM<INT>): STRING", 1, 1, codePoints.decodeAll)),
	}
}

// A coding is one of the two ways to number characters: by UTF-16 unit or by
// code point. Its value is its largest code.
type coding rune

const (
	codeUnits  coding = 0xFFFF
	codePoints coding = unicode.MaxRune
)

// encode yields the code of each character of text.
func (c coding) encode(text string, yield Yield) error {
	for text != "" {
		r, size := wtf8.Decode(text)
		text = text[size:]
		if c == codePoints && utf16.IsSurrogate(r) {
			return value.Throwf("Argument must not contain an isolated surrogate")
		}
		if c == codeUnits && size == utf8.UTFMax {
			var high rune
			high, r = utf16.EncodeRune(r)
			if err := yield(value.Int(high)); err != nil {
				return err
			}
		}
		if err := yield(value.Int(r)); err != nil {
			return err
		}
	}
	return nil
}

func (c coding) encodeAll(_ *env, text string) (Value, error) {
	return value.NewStream(func(yield Yield) error { return c.encode(text, yield) }), nil
}

func (c coding) encodeOne(_ *env, text string) (Value, error) {
	var codes value.Array
	if err := c.encode(text, codes.Push); err != nil {
		return null, err
	}
	if codes.Len() != 1 {
		return null, value.Throwf("Argument must be a string of exactly 1 character, got %d", codes.Len())
	}
	return codes.At(0), nil
}

// decode returns the character that has a code.
func (c coding) decode(e *env, code Value) (string, error) {
	n, err := e.Round(code)
	switch {
	case err != nil:
		return "", err
	case n < 0 || n > int(c):
		return "", value.Throwf("Argument must be between 0 and %d, got %d", c, n)
	case c == codePoints && utf16.IsSurrogate(rune(n)):
		return "", value.Throwf("Argument must not be a surrogate code point, got %d", n)
	}
	return wtf8.Encode(rune(n)), nil
}

func (c coding) decodeOne(e *env, args []Value) (Value, error) {
	text, err := c.decode(e, args[0])
	return value.Text(text), err
}

func (c coding) decodeAll(e *env, args []Value) (Value, error) {
	var b value.Builder
	err := e.Each(args[0], func(code Value) error {
		text, err := c.decode(e, code)
		if err != nil {
			return err
		}
		return b.Add(text)
	})
	return b.Value(), err
}
