package dosato

import (
	"strings"
	"testing"
)

// The operators on arrays are tested by the page in spec/dialects.
func TestRun(t *testing.T) {
	for program, want := range map[string]string{
		`do say (1, " ", 2.0, " ", 0.1 + 0.2, " ", 19.99, null) do sayln ()`:     "1 2 0.3 19.989999999999998null\n",
		`do say (["a\"", 'c', true, []], "a", 'c')`:                              `["a"", 'c', true, []]ac`,
		`do say (-7 / 2, -7 % 2, 7 / 2.0, 1 + 2 * 3 == 7, 2 < 1)`:                "-3-13.5truefalse",
		`make int n = 2.9 set n++ set n *= 1.5 /* 4.5 */ do say (n) // four`:     "4",
		`make a = [5, 6] do say (((int)a) + 1, 1 + (int)a + 1, (int)a#1, a#1+1)`: "3467",
		`do say ([1, 2, 3] - 1.5, [1] + "x", [1, 2] == 2, (bool)[], "abc"#-1)`:   "1.5[1]xtruefalsec",
		`make a = [0] set a#0 = a do say (a)`:                                    "[[...]]",
		"do say (1)\ndo say ([1]#1)":                                             "1Error: Index out of bounds: 1 for length 1 (E38) at line 2, column 12\ndo say ([1]#1)\n           ^\n",
	} {
		var stdout strings.Builder
		Run(program, &stdout)
		if stdout.String() != want {
			t.Errorf("%s:\ngot  %q\nwant %q", program, &stdout, want)
		}
	}
}

func TestErrorNumberIsTheStatus(t *testing.T) {
	for program, want := range map[string]int{
		"do say (1);": 8, "do say (1) do say ([1 2])": 8, `do say ("a)`: 8, "do say ([1,])": 16, "set x = 1": 34,
		"make a = 1 make a = 2": 35, "make keys = []": 35, "do say (1#0)": 36, "do say ([]#0)": 38, "do say ([1] - -1)": 38,
		"make array a = 1": 45, "make a = [1] set a--": 46, "do say ([1] + 1)": 47, "make a = [1] do say ((int)a + 1)": 47,
		"do say (-[1]#0)": 48, "do say (1.5 / 0)": 49, "define f() {}": 1, "do say (len([]))": 1,
		"do say (1 << 2)": 1, "do say (0xFF)": 1, "do say ('é')": 8,
		"do say (" + strings.Repeat("[", 20_000): 1,
	} {
		var stdout strings.Builder
		if got := Run(program, &stdout); got != want || !strings.HasPrefix(stdout.String(), "Error: ") {
			t.Errorf("%.50s: status %d, want %d; output %.200q", program, got, want, &stdout)
		}
	}
}

func FuzzRun(f *testing.F) {
	f.Add(`make array a = [1.5, "x", ['c']] set a#-1 += [2] * 3 do sayln ((int)a#2 - 1, a == a)`)
	f.Fuzz(func(t *testing.T, program string) {
		var stdout strings.Builder
		if status := Run(program, &stdout); status != 0 && !strings.Contains(stdout.String(), "Error: ") {
			t.Errorf("status %d without a message", status)
		}
	})
}
