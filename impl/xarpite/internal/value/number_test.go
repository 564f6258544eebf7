package value

import (
	"math/rand/v2"
	"testing"
)

func TestFewDigitsChangeNothing(t *testing.T) {
	const characters = "00112233445566778899999/:-+. e"
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		text := make([]byte, random.IntN(12))
		for i := range text {
			text[i] = characters[random.IntN(len(characters))]
		}
		quick, quickErr := ParseNumber(string(text))
		plain, plainErr := parseAnyNumber(string(text))
		if !Equal(quick, plain) || (quickErr == nil) != (plainErr == nil) {
			t.Fatalf("%q: got %v, %v, want %v, %v", text, quick, quickErr, plain, plainErr)
		}
	}
}
