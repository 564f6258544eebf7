package xarpite_test

import (
	"testing"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

// Each row has a script that depends on a point that regex.md leaves open, and
// a similar one that does not.
func TestRegexUnspecified(t *testing.T) {
	for _, c := range []struct{ open, portable string }{
		// Syntax.
		{`FALSE && /\Aa/`, `FALSE && /^a/`},
		{`/\"/`, `/\./`},
		{`/a]/`, `/a\]/`},
		{`/\Qa\E/`, `/\\Qa/`},
		{`/a++/`, `/a+?/`},
		{`/(?i)a/`, `/a/i`},
		{`/(?>a)/`, `/(?:a)/`},
		{`/\h/`, `/\t/`},
		{`/\u{61}/`, `/\u0061/`},
		{`/\cj/`, `/\cJ/`},
		{`/\p{Alpha}/`, `/\p{L}/`},
		{`/\p{Lu}/i`, `/[A-Z]/i`},
		{`/[[a]]/`, `/[\[a\]]/`},
		{`/[a&&b]/`, `/[a&b]/`},
		{`/[^]/`, `/[\s\S]/`},
		{`/[\w-.]/`, `/[-\w.\d-]/`},
		{`/^*/`, `/(?:^)*/`},
		{`/(?<a_b>x)/`, `/(?<aB1>x)/`},
		{`/\1(a)/`, `/(a)\1/`},
		{`/(a\1)/`, `/((a)\2)/`},
		{`/(a)\10/`, `/(a)\1[0]/`},
		{`/(?<=a+)b/`, `/(?<=a{1,9})b/`},
		{`/(?<=(a|bc))d/`, `/(?<=(ab|bc))d/`},
		{`REGEX.new("(" * 51 & ")" * 51)`, `REGEX.new("(" * 50 & ")" * 50)`},
		// Patterns that are refused.
		{`REGEX.new('(a)\2') !? 0`, `REGEX.new("(a") !? 0`},
		{`REGEX.new("a{2}{2}") !? 0`, `REGEX.new("a{2,1}") !? 0`},
		{`REGEX.new('\X') !? 0`, `REGEX.new('\y') !? 0`},
		{`REGEX.new('\p{IsHan}') !? 0`, `REGEX.new("[z-a]") !? 0`},
		// Texts.
		{`"a　b" =~ /\s/`, `"a b　c" =~ /\s/`},
		{`"a b　c"::replace(/\s/g; "")`, `"a b　c"::replace(/[\s　]/g; "")`},
		{`/\bb/ @ "éb"`, `/\bb/ @ "é b"`},
		{`"\x85" =~ /./`, `"\u2028" =~ /./`},
		{`"1\n" =~ /\d$/`, `"1\n" =~ /\d$/m`},
		{`"a\n" =~ /^/gm`, `"a\n" =~ /^./gm`},
		{`"a\r\nb" =~ /$/gm`, `"a\r\nb" =~ /\w$/gm`},
		{`"İ" =~ /\W/i`, `"İ" =~ /\W/`},
		{`"s" =~ /ſ/i`, `"É" =~ /é/i`},
		{`"k" =~ /[\u0100-\uFFFF]/i`, `"a" =~ /[\u0100-\uFFFF]/i`},
		{`"𐐀" =~ /𐐨/i`, `"🍵" =~ /🍵/i`},
		{`"\u0870" =~ /\p{L}/`, `"\u0870" =~ /./`},
		{`"aab" =~ /(a*)*b/`, `"aab" =~ /(?:a*)*b/`},
		{`"ab" =~ /(?:(a)|b)+/`, `"ba" =~ /(?:(a)|b)+/`},
		{`"ab" =~ /(?!(a))b/`, `"b" =~ /(?!(a))b/`},
		{`"b" =~ /(a)?\1b/`, `"aab" =~ /(a)?\1b/`},
		{`"a" * 201 =~ /(?:a|b)+/`, `"a" * 200 =~ /(?:a|b)+/, "a" * 999 =~ /[ab]+/`},
	} {
		for script, want := range map[string]bool{c.open: true, c.portable: false} {
			told := false
			interpreter := xarpite.Interpreter{OnUnspecified: func() { told = true }}
			if err := interpreter.Run(t.Context(), script); err != nil || told != want {
				t.Errorf("%s: OnUnspecified called: %v, want %v; error: %v", script, told, want, err)
			}
		}
	}
}
