package builtin

import (
	"encoding/base64"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

func encodingRows() []section {
	const textual = "(string: STRING): STRING"
	return []section{
		spec("encoding.md#base-and-based",
			fn("BASE", "(radix: NUMBER; number: NUMBER): STRING", 2, 2, toBase),
			fn("BASED", "(radix: NUMBER; string: STRING): NUMBER", 2, 2, fromBase)),
		spec("encoding.md#base64-and-base64d",
			fn("BASE64", textual, 1, 1, rewriting(toBase64)),
			fn("BASE64D", textual, 1, 1, onText(fromBase64))),
		spec("encoding.md#url-and-urld",
			fn("URL", textual, 1, 1, rewriting(func(s string) string { return url.QueryEscape(wtf8.ToUTF8(s)) })),
			fn("URLD", textual, 1, 1, onText(func(e *env, s string) (Value, error) { return fromPercent(e, strings.ReplaceAll(s, "+", " ")) }))),
		spec("encoding.md#percent-and-percentd",
			fn("PERCENT", textual, 1, 1, rewriting(toPercent)),
			fn("PERCENTD", textual, 1, 1, onText(fromPercent))),
		spec("encoding.md#shell_escape-and-bash_escape",
			fn("SHELL_ESCAPE", textual, 1, 1, rewriting(func(s string) string {
				return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
			})).alias("BASH_ESCAPE")),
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
	n, err := strconv.ParseInt(digits, radix, 32)
	if err != nil {
		return null, value.Errorf("%.40q is not an INT in base %d", digits, radix)
	}
	return value.Int(int32(n)), nil
}

func toBase64(text string) string {
	const lineLength = 76
	var lines []string
	encoded := base64.StdEncoding.EncodeToString([]byte(wtf8.ToUTF8(text)))
	for ; len(encoded) > lineLength; encoded = encoded[lineLength:] {
		lines = append(lines, encoded[:lineLength])
	}
	return strings.Join(append(lines, encoded), "\n")
}

// fromBase64 skips every character outside the alphabet, as MIME does.
func fromBase64(_ *env, text string) (Value, error) {
	const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/="
	if wtf8.Len(text) == 1 { // even one that would be skipped
		return null, value.Errorf("one character is too short to be Base64")
	}
	symbols := slices.DeleteFunc([]byte(text), func(b byte) bool { return strings.IndexByte(alphabet, b) < 0 })
	bytes, err := base64.StdEncoding.Strict().AppendDecode(nil, symbols)
	if err != nil {
		return null, value.Errorf("%v", err)
	}
	return decoded(bytes), nil
}

func toPercent(text string) string {
	const hex = "0123456789ABCDEF"
	var encoded []byte
	for _, c := range []byte(wtf8.ToUTF8(text)) {
		if '0' <= c && c <= '9' || 'A' <= c && c <= 'Z' || 'a' <= c && c <= 'z' {
			encoded = append(encoded, c)
		} else {
			encoded = append(encoded, '%', hex[c>>4], hex[c&0xF])
		}
	}
	return string(encoded)
}

// fromPercent keeps a % that is too near the end to be an escape.
func fromPercent(_ *env, text string) (Value, error) {
	var bytes []byte
	for text = wtf8.ToUTF8(text); text != ""; {
		if text[0] != '%' || len(text) < 3 {
			bytes, text = append(bytes, text[0]), text[1:]
			continue
		}
		c, err := strconv.ParseUint(text[1:3], 16, 8)
		if err != nil {
			return null, value.Errorf("%.3q is not a percent escape", text)
		}
		bytes, text = append(bytes, byte(c)), text[3:]
	}
	return decoded(bytes), nil
}
