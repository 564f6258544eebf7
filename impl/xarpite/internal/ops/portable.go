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
	n, portable, err := value.ParseNumberPortably(text)
	if !portable {
		rt.Scheduler.Unspecified()
	}
	return n, err
}

// FormatDouble is &x.
//
// Spec: number.md#printing
func (rt *Runtime) FormatDouble(x float64) string {
	if value.HasAmbiguousDigits(x) {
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
