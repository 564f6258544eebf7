package wtf8

import (
	"math/bits"
	"unicode/utf16"
	"unicode/utf8"
)

// This file converts to and from the UTF-8 of the outside world.

// ToUTF8 replaces each lone surrogate with U+FFFD.
func ToUTF8(s string) string {
	if !HasLone(s) {
		return s
	}
	return string(AppendRunes(nil, s))
}

// FromUTF8 decodes bytes that may not be UTF-8. Each longest prefix of a sequence that
// cannot be completed becomes one U+FFFD, as Unicode recommends.
func FromUTF8(s string) string {
	if utf8.ValidString(s) {
		return s
	}
	var b []byte
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if r == utf8.RuneError && size == 1 && !utf8.FullRuneInString(s[:1]) {
			for size < len(s) && !utf8.FullRuneInString(s[:size+1]) {
				size++
			}
		}
		b = utf8.AppendRune(b, r)
		s = s[size:]
	}
	return string(b)
}

// ToUTF8WithQuestionMarks replaces each lone surrogate with "?", as the
// official engines do in files and paths.
func ToUTF8WithQuestionMarks(s string) string {
	if !HasLone(s) {
		return s
	}
	runes := AppendRunes(nil, s)
	for i, r := range runes {
		if utf16.IsSurrogate(r) {
			runes[i] = '?'
		}
	}
	return string(runes)
}

// FromUTF8ByLeadByte is FromUTF8 as the official engines decode files and URLs.
// The first byte alone says how long a sequence is, so an overlong form, a
// surrogate or a code above U+10FFFF becomes one U+FFFD and not several.
func FromUTF8ByLeadByte(s string) string {
	if utf8.ValidString(s) {
		return s
	}
	var b []byte
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if announced := bits.LeadingZeros8(^s[0]); announced <= utf8.UTFMax {
			for size < min(announced, len(s)) && !utf8.RuneStart(s[size]) {
				size++
			}
		}
		b = utf8.AppendRune(b, r)
		s = s[size:]
	}
	return string(b)
}
