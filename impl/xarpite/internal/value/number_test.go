package value

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestParseSmallIntAgreesWithParseAnyNumber(t *testing.T) {
	const characters = "00112233445566778899999/:-+. e"
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		text := make([]byte, random.IntN(12))
		for i := range text {
			text[i] = characters[random.IntN(len(characters))]
		}
		fast, _, fastErr := ParseNumber(string(text))
		plain, _, plainErr := parseAnyNumber(string(text))
		if !Equal(fast, plain) || (fastErr == nil) != (plainErr == nil) {
			t.Fatalf("%q: got %v, %v, want %v, %v", text, fast, fastErr, plain, plainErr)
		}
	}
}

func TestHasAmbiguousDigits(t *testing.T) {
	for x, want := range map[float64]bool{
		996210213174908.25: true, -996210213174908.75: true, 0x1p-25: true, 5e-324: true,
		996210213174908.5: false, 0.1: false, 2.5: false, 0: false, 1e300: false, 1.0 / 3: false,
		math.Inf(1): false, math.NaN(): false,
	} {
		if got := HasAmbiguousDigits(x); got != want {
			t.Errorf("HasAmbiguousDigits(%v) = %v", x, got)
		}
	}
}
