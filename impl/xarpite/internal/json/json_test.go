package json

import (
	"context"
	standard "encoding/json"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/ops"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

func newRuntime() *ops.Runtime {
	return ops.NewRuntime(context.Background(), io.Discard, io.Discard, 0)
}

// rewrite decodes text and encodes the value again.
func rewrite(text string, layout Layout) (string, error) {
	rt := newRuntime()
	v, err := Decode(rt, text)
	if err != nil {
		return "", err
	}
	encoded, err := Encode(rt, v, layout)
	return value.String(encoded).Text(), err
}

func TestRewrite(t *testing.T) {
	for text, want := range map[string]string{
		` [ 1 , 1.0 , 1e2 , -0 ] `:       `[1,1.0,100.0,0]`,
		`18446744073709551617`:           `18446744073709551617`,
		`{"b":1,"a":{},"b":[]}`:          `{"b":[],"a":{}}`,
		`"\u0041\/\u001B\b"`:             `"A/\u001b\b"`,
		`"\ud83c\udf75"`:                 `"🍵"`,
		`"\ud83c"`:                       "\"\xED\xA0\xBC\"",
		"\"a\tb\"":                       `"a\tb"`,
		`[01, +1, .5, true, false,null]`: `[1,1,0.5,true,false,null]`,
	} {
		if got, err := rewrite(text, Layout{}); got != want || err != nil {
			t.Errorf("%s: got %s, %v, want %s", text, got, err, want)
		}
	}
}

func TestErrorsNameThePlace(t *testing.T) {
	for text, want := range map[string]string{
		``:         `thrown: Invalid JSON: expected a value at offset 0, found the end of the text`,
		`["🍵" 2]`:  `thrown: Invalid JSON: expected , or ] at offset 6, found "2]"`,
		`[1]2]`:    `thrown: Invalid JSON: expected the end of the text at offset 3, found "2]"`,
		`{a:1}`:    `thrown: Invalid JSON: expected a key in quotes at offset 1, found "a:1}"`,
		`{"a" 1}`:  `thrown: Invalid JSON: expected : at offset 5, found "1}"`,
		`"\q"`:     `thrown: Invalid JSON: expected an escape at offset 1, found "\\q\""`,
		`[nil`:     `thrown: Invalid JSON: expected , or ] at offset 4, found the end of the text`,
		`[nil, x]`: `invalid JSON at offset 1: "nil" is not a number`,
		`1e999`:    `thrown: Failed to encode to JSON: Infinity is not a finite number`,

		strings.Repeat("[", MaxNesting+1): `JSON is nested more than 10000 deep`,
	} {
		_, err := rewrite(text, Layout{})
		got := "no error"
		if thrown, ok := err.(*value.Throw); ok {
			got = "thrown: " + value.String(thrown.Value).Text()
		} else if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%.20s:\n got %s\nwant %s", text, got, want)
		}
	}
}

// randomDocument returns a value for encoding/json to write.
func randomDocument(random *rand.Rand, depth int) any {
	word := func() string {
		words := []string{"", "a", `"`, `\`, "]", "{", "\n", "\x00", "<", "é", "\u2028", "🍵"}
		return words[random.IntN(len(words))] + words[random.IntN(len(words))]
	}
	switch kind := random.IntN(4); {
	case depth == 0 || kind < 2:
		fraction := math.Ldexp(random.NormFloat64(), random.IntN(200)-100)
		scalars := []any{nil, true, false, word(), random.Int32(), -random.Int64(), fraction}
		return scalars[random.IntN(len(scalars))]
	case kind == 2:
		array := []any{}
		for range random.IntN(4) {
			array = append(array, randomDocument(random, depth-1))
		}
		return array
	}
	object := map[string]any{}
	for range random.IntN(4) {
		object[word()] = randomDocument(random, depth-1)
	}
	return object
}

func TestAgreesWithStandardLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		text, err := standard.MarshalIndent(randomDocument(random, 4), "", "\t")
		if err != nil {
			t.Fatal(err)
		}
		checkAgainstStandard(t, string(text))
	}
}

func FuzzDecode(f *testing.F) {
	for _, text := range []string{`{"a":[1,2.5e3,null],"b":"\u00e9\n"}`, `"\ud83c"`, `[1,]`, `[+1 nil`} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if utf8.ValidString(text) {
			checkAgainstStandard(t, text)
		}
	})
}

// checkAgainstStandard requires that rewriting keeps the meaning of any text
// that encoding/json reads, and makes standard JSON of any other that it accepts.
func checkAgainstStandard(t *testing.T, text string) {
	t.Helper()
	var want any
	isStandard := standard.Unmarshal([]byte(text), &want) == nil
	for _, layout := range []Layout{{}, {Indented: true, Indent: " "}} {
		rewritten, err := rewrite(text, layout)
		if err != nil {
			if isStandard {
				t.Fatalf("%q is refused: %v", text, err)
			}
			return
		}
		var got any
		if !standard.Valid([]byte(rewritten)) {
			t.Fatalf("%q became %q, which is not JSON", text, rewritten)
		}
		if !isStandard || wtf8.HasLone(rewritten) {
			continue
		}
		if err := standard.Unmarshal([]byte(rewritten), &got); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("%q became %q (%v)", text, rewritten, err)
		}
	}
}

func TestJoinerFindsEachDocument(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var want, got []string
	for range 500 {
		text, err := standard.MarshalIndent(randomDocument(random, 3), "", " ")
		if err != nil {
			t.Fatal(err)
		}
		want = append(want, string(text))
	}
	var joiner Joiner
	for line := range strings.SplitSeq(strings.Join(want, "\n \n"), "\n") {
		text, complete, err := joiner.Add(line)
		if err != nil {
			t.Fatal(err)
		}
		if complete {
			got = append(got, text)
		}
	}
	if !slices.Equal(got, want) || joiner.Rest() != "" {
		t.Errorf("got %d documents that differ from the %d written", len(got), len(want))
	}
}
