package explore

import "testing"

func TestSymptomOfNumberFormats(t *testing.T) {
	for pair, want := range map[[2]string]Symptom{
		{"[2.0;1.0E7]", "[2;10000000]"}: WrongNumberFormat,
		{"-0.0\n", "0"}:                 WrongNumberFormat,
		{"0.0", "-0.0"}:                 WrongOutput,
		{"[2.0;3]", "[2;4]"}:            WrongOutput,
		{"2.0 a", "2 b"}:                WrongOutput,
		{"007", "7"}:                    WrongOutput,
		{"12345678901234567891", "12345678901234567892"}: WrongOutput,
	} {
		if got := symptomOf(false, false, pair[0], pair[1]); got != want {
			t.Errorf("%q: got %q, want %q", pair, got, want)
		}
	}
}
