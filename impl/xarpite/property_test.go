package xarpite_test

import (
	"context"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

// agree checks what a script makes of its arguments.
func agree(t *rapid.T, want any, script string, args ...string) {
	got, err := xarpite.Interpreter{Host: xarpite.Host{Args: args}}.Eval(context.Background(), script)
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Fatalf("%s: error %v; (-want +got):\n%s", script, err, diff)
	}
}

func text() *rapid.Generator[string] {
	return rapid.OneOf(rapid.String(), rapid.StringOf(rapid.SampledFrom([]rune("a ,\"\t\r\n\\%+あ😀"))))
}

func list[T any](items []T) []any {
	result := []any{}
	for _, item := range items {
		result = append(result, item)
	}
	return result
}

func TestEncodingsRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := text().Draw(t, "s")
		agree(t, []any{s, s, s, s}, `s := ARGS.0; BASE64D(BASE64(s)), UTF8D(UTF8(s)::toArray()()), URLD(URL(s)), PERCENTD(PERCENT(s))`, s)
		agree(t, base64.StdEncoding.EncodeToString([]byte(s)), `BASE64(ARGS.0)::replace("\n"; "")`, s)
		agree(t, s, `ARGS.0 >> CODE_POINTS >> CODE_POINTSD >> CHAR_CODES >> CHAR_CODESD`, s)
	})
}

func TestCSVRoundTrips(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		row := rapid.SliceOfN(text(), 1, 5).Draw(t, "row")
		agree(t, []any{list(row), list(row)}, `CSVD(CSV(ARGS)), TSVD(TSV(ARGS))`, row...)
	})
}

func document(depth int) *rapid.Generator[any] {
	kinds := []*rapid.Generator[any]{
		rapid.Just[any](nil), rapid.Bool().AsAny(), text().AsAny(), rapid.IntRange(-1<<31, 1<<31-1).AsAny(),
		rapid.Map(rapid.Int32(), func(n int32) any { return float64(n) + 0.375 }),
	}
	if depth > 0 {
		kinds = append(kinds, rapid.SliceOfN(document(depth-1), 0, 4).AsAny(), rapid.MapOfN(text(), document(depth-1), 0, 12).AsAny())
	}
	return rapid.OneOf(kinds...)
}

func TestJSONRoundTrips(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := document(3).Draw(t, "document")
		encoded, _ := json.Marshal(want)
		agree(t, []any{want, want, want}, `v := $*ARGS.0; v, $*$&v, (JSON(2; v) >> LINES >> JSONLD)`, string(encoded))
	})
}

func TestDoublesRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x := rapid.Float64().Draw(t, "x")
		agree(t, x, `+&+ARGS.0`, fmt.Sprintf("%.17e", x))
	})
}

// Strings share buffers and indexes, so every earlier one must keep its value.
func TestStringsActAsUTF16(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		script, model := `s := [""]`, [][]uint16{nil}
		for range rapid.IntRange(1, 25).Draw(t, "steps") {
			i := len(model) - 1 - rapid.IntRange(0, min(2, len(model)-1)).Draw(t, "back")
			unit := rapid.SampledFrom([]uint16{'a', 'あ', 0xD83D, 0xDE00, 0xFFFF}).Draw(t, "unit")
			count := rapid.SampledFrom([]int{1, 2, 150}).Draw(t, "count")
			piece, literal := slices.Repeat([]uint16{unit}, count), strings.Repeat(fmt.Sprintf(`\u%04x`, unit), count)
			switch rapid.IntRange(0, 3).Draw(t, "operation") {
			case 0:
				script, model = script+fmt.Sprintf(`; s += s.%d & "%s"`, i, literal), append(model, slices.Concat(model[i], piece))
			case 1:
				script, model = script+fmt.Sprintf(`; s += "%s$(s.%d)"`, literal, i), append(model, slices.Concat(piece, model[i]))
			case 2:
				from := min(count, len(model[i]))
				script, model = script+fmt.Sprintf(`; s += s.%d::drop(%d)::dropr(1)`, i, count), append(model, model[i][from:max(from, len(model[i])-1)])
			default:
				script += fmt.Sprintf(`; s.%d(0)`, i)
			}
		}
		var want []any
		for _, units := range model {
			sum := 0
			for i, unit := range units {
				sum = (sum + (i+1)*int(unit)) % 1000003
			}
			want = append(want, []any{string(utf16.Decode(units)), sum, slices.Compare(units, model[len(model)-1])})
		}
		agree(t, want, script+`; s() | x => [x; 0, (x() | i, c => (i + 1) * CHAR_CODE(c)) >> REDUCE[a, b -> (a + b) % 1000003]; x <=> s(-1)]`)
	})
}

func TestArraysActAsDeques(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		script, model := "a := []", []int{}
		for n, operation := range rapid.SliceOfN(rapid.IntRange(0, 4), 0, 80).Draw(t, "operations") {
			switch {
			case operation == 0 && len(model) > 0:
				script, model = script+"; a::pop()", model[:len(model)-1]
			case operation == 1 && len(model) > 0:
				script, model = script+"; a::shift()", model[1:]
			case operation == 2:
				script, model = script+fmt.Sprintf("; a::unshift(%d, 0)", n), append([]int{n, 0}, model...)
			default:
				script, model = script+fmt.Sprintf("; a += %d", n), append(model, n)
			}
		}
		agree(t, list(model), script+"; a")
	})
}

// An array shares the items of a cached stream until it changes.
func TestChangingAnArrayLeavesItsStream(t *testing.T) {
	changes := []string{"a.0 = 9", "a(1) = 8", "a::push(7)", "a::unshift(6)", "a::pop()", "a::shift()", "a -= 2", "SORTR(s)"}
	rapid.Check(t, func(t *rapid.T) {
		steps := strings.Join(rapid.SliceOfN(rapid.SampledFrom(changes), 1, 5).Draw(t, "steps"), "; ")
		script := "s := CACHE(1 .. 7); a := [s]; b := [s]; b::push(0);" + steps + "; shared := &a; a = [1 .. 7];" + steps
		agree(t, []any{true, "1234567", "[1;2;3;4;5;6;7;0]"}, script+"; shared == &a, &s, &b")
	})
}

// The reference is math/big's rounding of the decimal spelling, ties away from zero.
func TestFixedFormatRoundsTheSpelling(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		spelling := rapid.StringMatching(`(0|[1-9][0-9]{0,5})(\.[04599]{1,6})?`).Draw(t, "spelling")
		precision := rapid.IntRange(0, 7).Draw(t, "precision")
		exact, _ := new(big.Rat).SetString(spelling)
		agree(t, exact.FloatString(precision), fmt.Sprintf(`"$%%.%df(+ARGS.0)"`, precision), spelling)
	})
}

func TestObjectsKeepInsertionOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		script, model := "o := {}", []int{}
		for range rapid.IntRange(0, 120).Draw(t, "steps") {
			key := rapid.IntRange(0, 24).Draw(t, "key")
			if rapid.IntRange(0, 2).Draw(t, "operation") == 0 {
				script, model = script+fmt.Sprintf("; o -= %d", key), slices.DeleteFunc(model, func(k int) bool { return k == key })
				continue
			}
			script += fmt.Sprintf("; o.%d = %[1]d", key)
			if !slices.Contains(model, key) {
				model = append(model, key)
			}
		}
		agree(t, list(model), script+"; KEYS(o) >> o")
	})
}

func TestSortIsStableOnEveryPath(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		keys := rapid.SliceOf(rapid.SampledFrom([]int{-1 << 31, -1, 0, 1, 1<<31 - 1})).Draw(t, "keys")
		order := make([]int, len(keys))
		for i := range order {
			order[i] = i
		}
		slices.SortStableFunc(order, func(i, j int) int { return keys[j] - keys[i] })
		encoded, _ := json.Marshal(append([]int{}, keys...))
		agree(t, []any{list(order), list(order), list(order)},
			`k := $*ARGS.0; i := 0 ~ $#k; [SORTR(by: k; i)], [SORTR(by: \(k(_) / 1); i)], [SORT(a, b -> k(b) <=> k(a); i)]`, string(encoded))
	})
}

// FuzzRun looks for a panic anywhere from the parser to the builtins.
func FuzzRun(f *testing.F) {
	for _, seed := range []string{
		`1 .. 3 | x => [x; "a$x"] >> JOIN["-"]`, `o := {a := 1; m: t, k() -> k()}{}; o::m(2)++`, `$*'{"a": [1.5, "\n"]}' >> JSON[2]`,
		`"a,b" =~ /(\w)/g | _.1 >> CSV`, `(l!! PIPE(1, 2) >> FIRST) !: l !? (e => e)`, `"$%08.2f(1.5)"::replace(""; UC)`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, script string) {
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		defer cancel()
		if err := (xarpite.Interpreter{}).Run(ctx, script); err != nil && err.Error() == "" {
			t.Error("the error says nothing")
		}
	})
}
