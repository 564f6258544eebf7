package syntax

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
)

const sample = `
# a little of everything
Shape := {area := this -> this.w * this.h; "&_": \"$%5.1f(_::area()) m²"}
sizes := :
  [1 .. 9 | n => Shape{w: n; h: n ^ 2 /* square */}]
  >> SORT[by: s -> -s.w] !: done
?sizes.0?.w && sizes.$# !%% 2
  ? %>odd <%= sizes(-1) %><% =~ /o(d+)/g
  : !! 'it''s even', H#ff
`

func FuzzParse(f *testing.F) {
	f.Add(sample, false, false)
	f.Add("a<%= `b\\x21` !f (x, y() => x;) %>", true, true)
	f.Fuzz(func(t *testing.T, source string, spacedHash, embedded bool) {
		tree, err := Parse(source, Options{SpacedHash: spacedHash, Embedded: embedded})
		if bad, ok := errors.AsType[*Error](err); ok {
			if bad.Offset < 0 || bad.Offset > len(source) {
				t.Fatalf("the error is at %d, outside the source", bad.Offset)
			}
			return
		}
		for pending := []Node{tree}; len(pending) > 0; pending = append(pending[1:], Children(pending[0])...) {
			if at := pending[0].Pos(); at < 0 || at > len(source) {
				t.Fatalf("a %T is at %d, outside the source", pending[0], at)
			}
		}
	})
}

func TestOperatorsHasEveryToken(t *testing.T) {
	var names []string
	for _, op := range prefixes {
		names = append(names, op+"a")
	}
	for _, op := range followers {
		if !slices.Contains([]string{"%>", "++", "--", "(", "[", "{", "?"}, op.text) {
			names = append(names, "a "+op.text+" b")
		}
	}
	for _, name := range names {
		if !slices.ContainsFunc(Operators(), func(op Operator) bool { return op.Name == name }) {
			t.Errorf("Operators lacks %q", name)
		}
	}
}

func BenchmarkParse(b *testing.B) {
	for _, copies := range []int{1000, 10_000} {
		source := strings.Repeat(sample, copies)
		b.Run(fmt.Sprint(copies), func(b *testing.B) {
			b.SetBytes(int64(len(source)))
			for b.Loop() {
				if _, err := Parse(source, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
