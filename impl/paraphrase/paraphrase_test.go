package paraphrase

import (
	"io"
	"strings"
	"testing"
)

// The words for arrays are tested by the page in spec/dialects.
func TestRun(t *testing.T) {
	for _, c := range []struct{ program, stdout, stderr string }{
		{"#!para\n010 . 0x1f . +5 . 3000000000 . 5LL . 1.5 . 0.1 . 123456.789 . 2.0d .", " 10 31 5 3000000000L 5LL 1.500000f 0.100000 123456.789062 2.000000", ""},
		{`"a b\t" write 'c\n' .cr ( 1 "a" ( true ) ) . ` + "`sym .", "a b\t c\\n\n ( 1 \"a\" ( true ) ) sym", ""},
		{"1 2 3 rot . . . 1 2 over . swap . . /* 9 . */ depth . // 8 .", " 1 3 2 1 1 2 0", ""},
		{`2147483647 1 + . -7 2 / . -7 2 % . 1 0.5 * . 1 1.0 == . 2 1 < . "a" "b" + .`, " -2147483648 -3 -1 0.500000f true false ab", ""},
		{`new-assoc "k" 4 @set @size . "k" get .`, " 1 4", ""},
		{"1 .\n0 new-array 2 .", " 1", "line 2: new-array: the size must be from 1 to 16777216, not 0"},
		{"2L new-array", "", "expected an int as the size, got a long"},
		{"2 new-array -1 get", "", "index -1 is out of range for size 2"},
		{"2 new-array 0 set", "", "needs 3 on the stack, which has 2"},
		{"2 new-array dup +", "", "not defined for an array and an array"},
		{"1 0 /", "", "the divisor is zero"},
		{"1 new-array dup 0 swap @set .", "", "the value contains itself"},
		{": square dup * ;", "", "beyond the array chapter"},
		{`"open`, "", "the string is never closed"},
	} {
		var stdout, stderr strings.Builder
		status := Run(c.program, &stdout, &stderr)
		if stdout.String() != c.stdout || !strings.Contains(stderr.String(), c.stderr) || (status == 0) != (c.stderr == "") {
			t.Errorf("%s:\ngot  %q, %q, status %d\nwant %q, %q", c.program, &stdout, &stderr, status, c.stdout, c.stderr)
		}
	}
}

func FuzzRun(f *testing.F) {
	f.Add(`3 ( 1 "a\"" ) new-array-with 0 'x' @set /* c */ full-clone @last . 1.5f 2LL % .`)
	f.Fuzz(func(t *testing.T, program string) {
		var stderr strings.Builder
		if status := Run(program, io.Discard, &stderr); (status == 0) != (stderr.Len() == 0) {
			t.Errorf("status %d with the message %q", status, &stderr)
		}
	})
}
