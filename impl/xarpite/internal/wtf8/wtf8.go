// Package wtf8 stores UTF-16 text, lone surrogates included, in Go strings.
//
// The encoding is WTF-8: UTF-8 in which a surrogate without a partner takes
// the three bytes that UTF-8 would give it. Well-formed text is plain UTF-8,
// so it is read and written without conversion.
package wtf8

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const (
	surrogateLead = 0xED   // the first byte of every encoded surrogate
	surrogateSize = 3      // in bytes
	firstLow      = 0xDC00 // the least code of a pair's second half
)

// surrogateAt returns the surrogate that s starts with, or 0.
func surrogateAt[T string | []byte](s T) rune {
	if len(s) < surrogateSize || s[0] != surrogateLead || s[1] < 0xA0 {
		return 0
	}
	return 0xD000 | rune(s[1]&0x3F)<<6 | rune(s[2]&0x3F)
}

// Decode returns the first code point or lone surrogate of s and its size.
func Decode(s string) (rune, int) {
	if r := surrogateAt(s); r != 0 {
		return r, surrogateSize
	}
	return utf8.DecodeRuneInString(s)
}

// StartsLow reports whether s starts with the second half of a pair, the one
// case in which appending s is more than copying it.
func StartsLow(s string) bool { return surrogateAt(s) >= firstLow }

// AppendRune appends a code point or a surrogate, completing a pair if it can.
func AppendRune(b []byte, r rune) []byte {
	if !utf16.IsSurrogate(r) {
		return utf8.AppendRune(b, r)
	}
	if n := len(b) - surrogateSize; n >= 0 {
		if pair := utf16.DecodeRune(surrogateAt(b[n:]), r); pair != utf8.RuneError {
			return utf8.AppendRune(b[:n], pair)
		}
	}
	return appendSurrogate(b, r)
}

func appendSurrogate(b []byte, r rune) []byte {
	return append(b, surrogateLead, 0x80|byte(r>>6)&0x3F, 0x80|byte(r)&0x3F)
}

// Append appends s, completing a pair that the two sides split.
func Append(b []byte, s string) []byte {
	if StartsLow(s) {
		return append(AppendRune(b, surrogateAt(s)), s[surrogateSize:]...)
	}
	return append(b, s...)
}

// AppendRunes appends the code points and lone surrogates of s to runes.
func AppendRunes(runes []rune, s string) []rune {
	for i := 0; i < len(s); {
		r, size := rune(s[i]), 1
		if r >= utf8.RuneSelf {
			r, size = Decode(s[i:])
		}
		runes = append(runes, r)
		i += size
	}
	return runes
}

// Len returns the number of UTF-16 units in s.
func Len(s string) int {
	n := len(s)
	if isASCII(s) {
		return n
	}
	for i := range len(s) {
		if !utf8.RuneStart(s[i]) {
			n--
		} else if s[i] >= 0xF0 { // a character of four bytes is two units
			n++
		}
	}
	return n
}

// isASCII tests eight bytes at a time, because Len is on the path of every index.
func isASCII(s string) bool {
	for ; len(s) >= 8; s = s[8:] {
		if (s[0]|s[1]|s[2]|s[3]|s[4]|s[5]|s[6]|s[7])&0x80 != 0 {
			return false
		}
	}
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// Trim drops left units from the start of s and right units from its end. It
// reports false if that would split a pair. s must have that many units.
func Trim(s string, left, right int) (string, bool) {
	for left > 0 {
		_, size := Decode(s)
		s, left = s[size:], left-Len(s[:size])
	}
	for right > 0 {
		start := len(s) - 1
		for !utf8.RuneStart(s[start]) {
			start--
		}
		s, right = s[:start], right-Len(s[start:])
	}
	return s, left == 0 && right == 0
}

// AppendUnits appends the UTF-16 units of s to units.
func AppendUnits(units []uint16, s string) []uint16 {
	for s != "" {
		r, size := Decode(s)
		if size == utf8.UTFMax {
			units = utf16.AppendRune(units, r)
		} else {
			units = append(units, uint16(r))
		}
		s = s[size:]
	}
	return units
}

// Encode returns the text of a sequence of UTF-16 units or of code points.
func Encode[T uint16 | rune](codes ...T) string {
	b := make([]byte, 0, 32)
	for _, c := range codes {
		b = AppendRune(b, rune(c))
	}
	return string(b)
}

// Compare orders two texts by UTF-16 unit.
func Compare(a, b string) int {
	i := 0
	for i < len(a) && i < len(b) && a[i] == b[i] {
		i++
	}
	if i == len(a) || i == len(b) {
		return cmp.Compare(len(a), len(b))
	}
	// Bytes and units agree on the order of everything below the surrogates.
	if a[i] < surrogateLead || b[i] < surrogateLead {
		return cmp.Compare(a[i], b[i])
	}
	return slices.Compare(AppendUnits(nil, a[i:]), AppendUnits(nil, b[i:]))
}

// HasLone reports whether s holds a lone surrogate.
func HasLone(s string) bool {
	for {
		i := strings.IndexByte(s, surrogateLead)
		if i < 0 {
			return false
		}
		if surrogateAt(s[i:]) != 0 {
			return true
		}
		s = s[i+1:]
	}
}

// Unpair encodes each half of every pair on its own, so that a byte search can
// find half a pair. Pair undoes it.
func Unpair(s string) string {
	if isASCII(s) {
		return s
	}
	var b []byte
	for _, unit := range AppendUnits(nil, s) {
		if r := rune(unit); utf16.IsSurrogate(r) {
			b = appendSurrogate(b, r)
		} else {
			b = utf8.AppendRune(b, r)
		}
	}
	return string(b)
}

// Pair joins neighbouring halves into code points.
func Pair(s string) string {
	if !HasLone(s) {
		return s
	}
	return Encode(AppendRunes(nil, s)...)
}
