package explore

import (
	"strings"
	"sync"
	"testing"

	"github.com/xa-conform/xa-conform/impl/generate"
	"github.com/xa-conform/xa-conform/spec"
)

var embeddedRules = sync.OnceValues(func() (*Rules, error) {
	pages, err := spec.Embedded()
	return NewRules(pages), err
})

// findingOf returns the finding for a script, as if an implementation had shown symptom on it.
func findingOf(t *testing.T, script string, symptom Symptom) *Finding {
	t.Helper()
	rules, err := embeddedRules()
	if err != nil {
		t.Fatal(err)
	}
	generator, err := generate.New(1, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	p, ok := generator.Adopt([]string{"xa", script})
	if !ok {
		t.Fatalf("%s is not a usable program", script)
	}
	for argv, expected := range p.Examples() {
		return (&Explorer{Rules: rules}).newFinding(difference{p, symptom, &Example{Argv: argv, Expected: expected}})
	}
	t.Fatalf("%s has no example", script)
	return nil
}

func TestClosestSectionOfAFinding(t *testing.T) {
	for script, want := range map[string]string{
		`0 =~ /a|A\S/`:   "regex.md#classes-repetition-and-choice",
		`N =~ /(a){2}?/`: "regex.md#repeated-groups",
		`"🍵" =~ /()/g`:   "regex.md#g-every-match",
		`0 =~ /(?<!a)/`:  "regex.md#look-around",
		`2 ^ -1`:         "number.md#powers",
		`"$%x(-1)"`:      "format.md#x-and-x-hexadecimal-integer",
		`/a/(0; 0)`:      "regex.md#other-spellings",
		`[0](0.5)`:       "array.md#conversion-of-the-index",
		`CHUNK(0; 0)`:    "stream-functions.md#chunk",
		`UNIQ(0, 0)`:     "stream-functions.md#distinct-and-uniq",
	} {
		if got := findingOf(t, script, WrongOutput).Sections[0].Link; got != want {
			t.Errorf("%s: got %s, want %s", script, got, want)
		}
	}
}

// Some rules cover many builtins or operators, and stand outside the sections of those.
func TestAFindingQuotesTheGeneralRule(t *testing.T) {
	for script, want := range map[string]string{
		`E =~ 0`:              "regex.md#matching-a-stream",
		`E * 2`:               "stream.md#other-operators-on-a-stream",
		`E::CONTAINS()`:       "method.md#methods-of-a-stream",
		`2 ^ -44`:             "number.md#printing",
		"{`_(__)`: /a/}{}(0)": "regex.md#other-spellings",
		`LINES()`:             "function.md#arguments",
		`s := GROUP(a,);`:     "stream-functions.md#when-the-input-is-read",
		`[0: REVERSE(0); 0]`:  "stream-functions.md#a-value-that-is-not-a-stream",
	} {
		if page := Page([][]*Finding{{findingOf(t, script, WrongOutput)}}, 0); !strings.Contains(page, want) {
			t.Errorf("%s: %s is not quoted in:\n%s", script, want, page)
		}
	}
}

func TestACauseQuotesTheRulesOfEachFinding(t *testing.T) {
	cause := []*Finding{findingOf(t, `{} += 0`, WrongError), findingOf(t, `a := []; a & (a += 0)`, WrongOutput)}
	page := Page([][]*Finding{cause}, 0)
	for _, link := range []string{"variable.md#compound-assignment", "string.md#concatenation-and-repetition"} {
		if count := strings.Count(page, link); count != 1 {
			t.Errorf("%s is quoted %d times in:\n%s", link, count, page)
		}
	}
}

// A trait links to its section by a string, so renaming a heading could break the link.
func TestTheSectionOfEveryTraitExists(t *testing.T) {
	rules, err := embeddedRules()
	if err != nil {
		t.Fatal(err)
	}
	for _, tt := range append([]textTrait{{trait: streamAsReceiver}, {trait: streamAsOperand}, {trait: wrongArgumentCount}}, textTraits...) {
		if tt.section != "" && rules.section(tt.section) == nil {
			t.Errorf("%s: there is no section %s", tt.name, tt.section)
		}
	}
	if rules.LinkedFrom("[a rule](../../spec/en/"+printingNumbers+")") == nil {
		t.Errorf("there is no section %s", printingNumbers)
	}
}

func TestSameCause(t *testing.T) {
	for _, test := range []struct {
		known, found string
		want         bool
	}{
		{`JOIN(0)`, `JOIN(0; 1 .. 2)`, true},
		{`JOIN(0)`, `SPLIT(0)`, false},
		{`{} += 0`, "o := {`_+=_`: () -> 1 | _}{}; o += 0", false},
		{`MAX(0, 1)`, `FIRST(0, 1)`, false},

		// The same bug, reached through another builtin.
		{`TAKE(0.5; 0)`, `DROP(0.5; 0)`, true},
		{`("",)::UC()`, `("",)::RESOLVE(0)`, true},

		{`"$%d(-2147483648)"`, `"$%x(-2147483648)"`, true},
		{`URLD("🍵")`, `PERCENTD("🍵")`, true},
		{`URLD("🍵")`, `UC("🍵")`, false},

		// An accepted example that is not minimal.
		{`x := 2 ^ -44; +"$x" == x`, `2^-44`, true},

		// Regular expressions are told apart by their patterns.
		{`0 =~ /a|A\S/`, `0 =~ /(a)+?/`, false},
		{`0 =~ /(a)+?/`, `0 =~ /(?:a|)*b/`, false},
		{`0 =~ /a|A\S/`, `"\na" =~ /.+/`, false},
		{`COUNT("🍵" =~ /x?/g)`, `"🍵" =~ /()/g`, true},
	} {
		if got := sameCause(findingOf(t, test.known, WrongOutput), findingOf(t, test.found, WrongOutput)); got != test.want {
			t.Errorf("sameCause(%s, %s) = %v, want %v", test.known, test.found, got, test.want)
		}
	}
	if sameCause(findingOf(t, `JOIN(0)`, WrongOutput), findingOf(t, `JOIN(0)`, Crashes)) {
		t.Error("wrong output and a crash are grouped as one cause")
	}
}

func TestExcerpt(t *testing.T) {
	trace := "Traceback\n" + strings.Repeat("  at frame 0x7f00aa12 of Node@1b6d3586\n", 100) + "ValueError: \x1b[2J\n"
	want := "Traceback\n" + strings.Repeat("  at frame … of Node…\n", 2) + "…\n  at frame … of Node…\nValueError: <U+001B>[2J\n"
	if got := excerpt(trace); got != want {
		t.Errorf("got:\n%s", got)
	}
	if short := strings.Repeat("1\n", 50); excerpt(short) != short {
		t.Error("excerpt truncated a short output")
	}
}
