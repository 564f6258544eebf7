package ops

import (
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// This file wraps the conversions of packages value and wtf8 that have a case
// which the specification leaves open. Each wrapper reports that case.

// ParseNumber is +text.
//
// Spec: number.md#strings
func (rt *Runtime) ParseNumber(text string) (Value, error) {
	n, portable, err := value.ParseNumber(text)
	if !portable {
		rt.Scheduler.Unspecified()
	}
	return n, err
}

// FormatDouble is &x.
//
// Spec: number.md#printing
func (rt *Runtime) FormatDouble(x float64) string {
	if rt.Scheduler.Metered() && value.HasAmbiguousDigits(x) {
		rt.Scheduler.Unspecified()
	}
	return value.FormatDouble(x)
}

// ToUTF8 encodes text that leaves the program. A lone surrogate becomes U+FFFD.
//
// Spec: encoding.md#utf8-and-utf8d
func (rt *Runtime) ToUTF8(text string) string {
	if !wtf8.HasLone(text) {
		return text
	}
	rt.Scheduler.Unspecified()
	return wtf8.ToUTF8(text)
}

// FromUTF8 decodes bytes that enter the program. decode is one of package
// wtf8's two decoders, which differ only in how many U+FFFD they give.
//
// Spec: encoding.md#utf8-and-utf8d
func (rt *Runtime) FromUTF8(bytes string, decode func(string) string) string {
	if rt.Scheduler.Metered() && wtf8.FromUTF8(bytes) != wtf8.FromUTF8ByLeadByte(bytes) {
		rt.Scheduler.Unspecified()
	}
	return decode(bytes)
}
