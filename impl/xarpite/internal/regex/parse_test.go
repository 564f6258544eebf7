package regex

import (
	"slices"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

func FuzzParse(f *testing.F) {
	for _, pattern := range []string{
		`(?<n>a|\x{62}){1,2}?\k<n>\1`, `[^]a-z&&[\p{Lu}\v-\x20]]++`, "(?ix-s: a # b\n)(?<!\\uD83C\\uDF75)", `\Q[\E[^]\0101\cJ`,
	} {
		f.Add(pattern)
	}
	f.Fuzz(func(t *testing.T, pattern string) {
		pattern = wtf8.FromUTF8(pattern)
		first, err := parse(pattern, 0, reference)
		if err != nil && err.Error() == "" {
			t.Error("the error gives no reason")
		}
		// IsPortableOn relies on all dialects having the same syntax.
		for _, d := range []dialect{native, jvm, javaScript} {
			other, otherErr := parse(pattern, 0, d)
			if err == nil && first.portable && (otherErr != nil || other.groups != first.groups) {
				t.Errorf("dialect %d reads the pattern otherwise: %v", d, otherErr)
			}
		}

		// Quoted, any text is a pattern that matches itself.
		r, err := Compile(`\Q`+strings.ReplaceAll(pattern, `\E`, `\E\\E\Q`), 0)
		if err != nil {
			t.Fatal(err)
		}
		if spans, err := r.Find(nil, pattern, 1); err != nil || !slices.Equal(spans, []int{0, len(pattern)}) {
			t.Errorf("quoted, it matches %v of itself, with error %v", spans, err)
		}
	})
}
