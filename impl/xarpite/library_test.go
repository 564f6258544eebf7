package xarpite_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

// This file covers the points that the pages on values, builtins and the outside
// world leave open. No example of the specification may depend on those.

// runWatched runs a script in a small directory. It returns the output on one
// line, and whether OnUnspecified was called.
func runWatched(t *testing.T, apiVersion int, input, script string) (output string, unspecified bool) {
	t.Helper()
	var out strings.Builder
	host := xarpite.System()
	host.Stdin, host.Stdout, host.Stderr, host.Dir = strings.NewReader(input), &out, &out, t.TempDir()
	if err := os.Symlink("real.xa1", filepath.Join(host.Dir, "link.xa1")); err != nil {
		t.Skipf("cannot make a symbolic link: %v", err)
	}
	interpreter := xarpite.Interpreter{Host: host, APIVersion: apiVersion, OnUnspecified: func() { unspecified = true }}
	if err := interpreter.Run(t.Context(), script); err != nil {
		t.Errorf("%s: %v", script, err)
	}
	return strings.Join(strings.Fields(out.String()), " "), unspecified
}

// Each script depends on one open point, and so must be reported. Where the
// native and JVM engines agree, the output is theirs, unless impl/README.md says otherwise.
func TestOpenPointsOfTheLibrary(t *testing.T) {
	for script, want := range map[string]string{
		`+"10d"`:                          "10.0",
		`+"0x1.8p1"`:                      "3.0",
		`+"-NaN"`:                         "NaN",
		`+"1\x00"`:                        "1.0",
		`+"0x10" !? "no"`:                 "no",
		`+"nan" !? "no"`:                  "no",
		`+"12\xA0" !? "no"`:               "no",
		`JSOND("[1f]")`:                   "[1.0]",
		`996210213174908.25`:              "9.962102131749082E14",
		`+"5e-324"`:                       "4.9E-324",
		`7 % 0 !? "no"`:                   "no",
		`7 %% 0 !? "no"`:                  "no",
		`7 DIV 0 !? "no"`:                 "no",
		`1 ^ (0 / 0)`:                     "NaN",
		`10 ^ -5`:                         "1.0E-5",
		`POW(27; 1 / 3)`:                  "3.0",
		`EXP(1)`:                          "2.718281828459045",
		`LOG(10; 1000)`:                   "2.9999999999999996",
		`COS(+"1e22")`:                    "0.523214785395139",
		`ATAN2(1; 2)`:                     "0.4636476090008061",
		`BIG.of(+"1e23")`:                 "100000000000000000000000",
		`BIG.of("") !? "no"`:              "no",
		`"$%f(9007199254740993)"`:         "9007199254740992",
		`"$%05f(0.0 * -1)"`:               "000-0",
		`"\uD83C"`:                        "\uFFFD",
		`URL("\uD83C")`:                   "%EF%BF%BD",
		`URLD("\uD83C")`:                  "?",
		`$#UTF8D(192, 128)`:               "2",
		`$#URLD("%C0%80")`:                "1",
		`[CHAR_CODES(URLD("%+1%４１"))]`:    "[1;65]",
		`BASE64D("!") !? "no"`:            "no",
		`RESOLVE("a"; "b\\c")`:            `a/b\c`,
		`RESOLVE("a"; "C:")`:              "a/C:",
		`CSVD(quote: ","; "a,b")`:         "[ab]",
		`$#JSOND("[" * 101 & "]" * 101)`:  "1",
		`LC("ΑΣ-Α")`:                      "ας-α",
		`LC("\uA7C0") == "\uA7C1"`:        "TRUE",
		`READL("a\x00") !? "no"`:          "no",
		`MINOR`:                           "107",
		`PATCH`:                           "0",
		`SORT(a, b -> 1; 1, 2)`:           "2 1",
		`SORT(a, b -> -1; 1, 2)`:          "1 2",
		`SORT(NULL, 0) !? "no"`:           "no",
		`SORT("2", 10) !? "no"`:           "10 2",
		`SORT(by: x -> !! x; 1, 2) !? 0`:  "0",
		`SORT(a, b -> (OUT(a); 0); 1, 2)`: "1 1 2",

		`n := 0; SORT(by: x -> n++; 5, 6), n`:              "5 6 2",
		`SORT(a, b -> $#(a - b) < 2 ? 0 : a - b; 1, 2, 3)`: "1 2 3",
		`a := []; 1 .. 100 | a = [a]; $#JSON(a)`:           "202",
		`WRITE("f"; "\uD83C"); READL("f")`:                 "?",
		`WRITEB("f"; 192, 128); $#READL("f")`:              "1",
		`WRITE("f"; "x" * 9000); READB("f") | $#_`:         "8192 808",
		`FILES("")`: "link.xa1",
		`"～", "🍵" | WRITE(_; ""); LAST(FILES(".")), LAST(TREE("."))`: "🍵 ～",
		`EXEC("./absent") !? "no"`:                                   "no",
		`WRITE("real.xa1"; 1); USE("./link") !? "no"`:                "no",
		`WRITE("f"; 1); USE("./f/m") !? "no"`:                        "no",
		`WRITE("m.xa1"; %>USE("./m")<%); USE("./m") !? "no"`:         "no",
	} {
		if got, unspecified := runWatched(t, 4, "", script); got != want || !unspecified {
			t.Errorf("%s: got %s, want %s; reported: %v", script, got, want, unspecified)
		}
	}
}

// Each script comes close to an open point without depending on it.
func TestPortableUsesOfTheLibrary(t *testing.T) {
	for _, script := range []string{
		`+" 1.5e3\n", +"１２", +"NaN", +"12px" !? 0, +"" !? 0`,
		`0.1 + 0.2, 1 / 3, 7 % 0.0, 7.0 DIV 0`,
		`9 ^ 1.5, 2 ^ -3, 7 ^ 10, 10 ^ 400, (-4) ^ 0.5, 1 ^ (1 / 0), SQRT(2)`,
		`SIN(0), COS(0), EXP(0), LOG(1), LOG(0), ASIN(2), ATAN2(0; 1)`,
		`BIG.of("12.00"), BIG.of("12.5") !? 0, BIG.of(12.5), "$%f(5000000000) $%.1f(0.0 * -1)"`,
		`$#"\uD83C", LC("ΟΔΟΣ, É1A"), UTF8D(255, 232, 140), URLD("%FF🍵"), BASE64D("d") !? 0, RESOLVE("a"; "bc:d")`,
		`$#JSON(JSOND("[" * 100 & "]" * 100)), MAJOR`,
		`SORT(a, b -> a % 3 - b % 3; 1 .. 30), SORTR(by: x -> x % 3; 1 .. 30), SORTR(a, b -> a - b; 3, 1, 3)`,
		`n := 0; SORT(1 .. 3 | n++), SORT([1], [2]) !? 0, SORT(a, b -> !! 1; 1, 2) !? 0, SORT(by: x -> !! 1; 1, 2) !? 0`,
		`WRITE("f"; "x" * 8192); $#READB("f"), FILES("."), EXEC("false") !? 0, USE("./absent") !? 0`,
	} {
		if _, unspecified := runWatched(t, 4, "", script); unspecified {
			t.Errorf("%s is reported", script)
		}
	}
}

func TestOpenPointsOfStandardInput(t *testing.T) {
	for _, c := range []struct {
		input, script, want string
		unspecified         bool
	}{
		{"a\r\nb\n", `FIRST(I), [INL]`, "a [b]", false},
		{"a\n", `$#IN, [I]`, "2 []", false},
		{"a\rb\n", `COUNT(I)`, "1", true},
		{"a\nb", `FIRST(I), INB`, "a BLOB.of([98])", true},
		{"a\nb", `FIRST(I), IN`, "a b", true},
	} {
		if got, unspecified := runWatched(t, 5, c.input, c.script); got != c.want || unspecified != c.unspecified {
			t.Errorf("%s on %q: got %s, want %s; reported: %v", c.script, c.input, got, c.want, unspecified)
		}
	}
}
