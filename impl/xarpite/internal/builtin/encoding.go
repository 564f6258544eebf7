package builtin

import (
	"encoding/base64"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

func encodingRows() []section {
	const textual = "(string: STRING): STRING"
	return []section{
		spec("encoding.md#base-and-based",
			fn("BASE", "(radix: NUMBER; number: NUMBER): STRING", 2, 2, toBase),
			fn("BASED", "(radix: NUMBER; string: STRING): NUMBER", 2, 2, fromBase)),
		spec("encoding.md#utf8-and-utf8d",
			fn("UTF8", "(string: STRING): BLOB", 1, 1, onText(toUTF8)),
			fn("UTF8D", "(blobLike: BLOB_LIKE): STRING", 1, 1, fromUTF8)),
		spec("encoding.md#base64-and-base64d",
			fn("BASE64", textual, 1, 1, encodingBytes(toBase64)),
			fn("BASE64D", textual, 1, 1, onText(fromBase64))),
		spec("encoding.md#url-and-urld",
			fn("URL", textual, 1, 1, encodingBytes(url.QueryEscape)),
			fn("URLD", textual, 1, 1, percentDecoder(' '))),
		spec("encoding.md#percent-and-percentd",
			fn("PERCENT", textual, 1, 1, encodingBytes(toPercent)),
			fn("PERCENTD", textual, 1, 1, percentDecoder('+'))),
		spec("encoding.md#shell_escape-and-bash_escape",
			fn("SHELL_ESCAPE", textual, 1, 1, rewriting(shellQuote)).alias("BASH_ESCAPE")),
	}
}

func (e *env) radix(arg Value) (int, error) {
	radix, err := e.Round(arg)
	if err == nil && (radix < 2 || radix > 36) {
		err = value.Throwf("Radix must be between 2 and 36, got %d", radix)
	}
	return radix, err
}

func toBase(e *env, args []Value) (Value, error) {
	radix, err := e.radix(args[0])
	if err != nil {
		return null, err
	}
	n, err := e.Round(args[1])
	return value.Text(strings.ToUpper(strconv.FormatInt(int64(n), radix))), err
}

func fromBase(e *env, args []Value) (Value, error) {
	radix, err := e.radix(args[0])
	if err != nil {
		return null, err
	}
	digits, err := e.TextOf(args[1])
	if err != nil {
		return null, err
	}
	n, err := strconv.ParseInt(value.ASCIIDigits(digits), radix, 32)
	if err != nil {
		return null, value.Errorf("%.40q is not an INT in base %d", digits, radix)
	}
	return value.Int(int32(n)), nil
}

func toUTF8(e *env, text string) (Value, error) { return newBlob([]byte(e.ToUTF8(text))), nil }

func fromUTF8(e *env, args []Value) (Value, error) {
	bytes, err := e.bytesOf(args[0])
	return value.Text(e.FromUTF8(string(bytes), wtf8.FromUTF8)), err
}

// encodingBytes adapts a function that encodes the UTF-8 bytes of a string.
func encodingBytes(encode func(bytes string) string) function {
	return onText(func(e *env, text string) (Value, error) { return value.Text(encode(e.ToUTF8(text))), nil })
}

func shellQuote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }

func toBase64(text string) string {
	const lineLength = 76
	var lines []string
	encoded := base64.StdEncoding.EncodeToString([]byte(text))
	for ; len(encoded) > lineLength; encoded = encoded[lineLength:] {
		lines = append(lines, encoded[:lineLength])
	}
	return strings.Join(append(lines, encoded), "\n")
}

// fromBase64 skips every character outside the alphabet, as MIME does.
func fromBase64(e *env, text string) (Value, error) {
	const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/="
	if _, size := wtf8.Decode(text); size == len(text) && !strings.Contains(alphabet, text) {
		e.Scheduler.Unspecified() // the official engines check the length before they skip
		return null, value.Errorf("one character is too short to be Base64")
	}
	symbols := slices.DeleteFunc([]byte(text), func(b byte) bool { return strings.IndexByte(alphabet, b) < 0 })
	bytes, err := base64.StdEncoding.Strict().AppendDecode(nil, symbols)
	if err != nil {
		return null, value.Errorf("%v", err)
	}
	return value.Text(e.FromUTF8(string(bytes), wtf8.FromUTF8)), nil
}

func toPercent(text string) string {
	const hex = "0123456789ABCDEF"
	var encoded []byte
	for _, c := range []byte(text) {
		if '0' <= c && c <= '9' || 'A' <= c && c <= 'Z' || 'a' <= c && c <= 'z' {
			encoded = append(encoded, c)
		} else {
			encoded = append(encoded, '%', hex[c>>4], hex[c&0xF])
		}
	}
	return string(encoded)
}

// percentDecoder makes URLD or PERCENTD, which differ in what a plus sign becomes.
func percentDecoder(plus byte) function {
	return onText(func(e *env, text string) (Value, error) {
		var bytes []byte
		for text = e.toFileUTF8(text); text != ""; {
			c, size := text[0], 1
			if c == '+' {
				c = plus
			} else if c == '%' {
				var err error
				if c, size, err = e.percentEscape(text); err != nil {
					return null, err
				}
			}
			bytes, text = append(bytes, c), text[size:]
		}
		return e.fromFileUTF8(bytes), nil
	})
}

// percentEscape reads the escape that text starts with. A % that has fewer than
// two UTF-16 units after it stands for itself.
func (e *env) percentEscape(text string) (c byte, size int, err error) {
	_, first := utf8.DecodeRuneInString(text[1:])
	_, second := utf8.DecodeRuneInString(text[1+first:])
	digits := text[1 : 1+first+second]
	if wtf8.Len(digits) < 2 {
		return '%', 1, nil
	}
	if n, err := strconv.ParseUint(digits, 16, 8); err == nil {
		return byte(n), 1 + len(digits), nil
	}
	// The official engines read the two as an integer, so they take "%+1" and "%４１".
	if n, err := strconv.ParseInt(value.ASCIIDigits(digits), 16, 0); err == nil {
		e.Scheduler.Unspecified()
		return byte(n), 1 + len(digits), nil
	}
	return 0, 0, value.Errorf("%.3q is not a percent escape", text)
}
