package explore

import "testing"

func TestOnlySpellingIsTakenForSpelling(t *testing.T) {
	for pair, want := range map[[2]string]Symptom{
		{"[2.0;1.0E7]", "[2;10000000]"}: SpellsNumbers,
		{"-0.0\n", "0"}:                 SpellsNumbers,
		{"[2.0;3]", "[2;4]"}:            Prints,
		{"2.0 a", "2 b"}:                Prints,
		{"007", "7"}:                    Prints,
		{"12345678901234567891", "12345678901234567892"}: Prints,
	} {
		if got := symptomOf(false, false, pair[0], pair[1]); got != want {
			t.Errorf("%q: %s", pair, got)
		}
	}
}
