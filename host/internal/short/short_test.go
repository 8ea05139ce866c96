package short

import (
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestAgreesWithParseFloat(t *testing.T) {
	const symbols = "01234567890123456789012345.-e"
	rng, read := rand.New(rand.NewPCG(1, 2)), 0
	for range 200_000 {
		text := make([]byte, rng.IntN(20))
		for i := range text {
			text[i] = symbols[rng.IntN(len(symbols))]
		}
		got, ok := Number(string(text))
		if want, err := strconv.ParseFloat(string(text), 64); ok && (err != nil || got != want) {
			t.Fatalf("%q gave %v, want %v, %v", text, got, want, err)
		} else if ok {
			read++
		}
	}
	if read < 50_000 {
		t.Errorf("only %d texts were read", read)
	}
}
