package gamma

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/core/drawtest"
)

func TestConforms(t *testing.T) {
	conformtest.Run(t, Model{},
		conform.Case{CSV: example, Set: map[string]string{"norm": "2"}},
		conform.Case{CSV: "x,freq\n1e-30,1\n1e-9,2\n0.02,1\n3,5"},
		conform.Case{CSV: "x\n2.461\n2.502\n2.488\n2.53\n2.475"},
		conform.Case{CSV: "left,right\n0,1\n1.5,1.5\n2,2\n7,7\n3,Inf"})
}

func TestTheExampleIsSimulatedAsItSays(t *testing.T) {
	rng, want := core.Seed{1}.Derive("example").Rand(), "x\n"
	for range 30 {
		want += fmt.Sprintf("%.2f\n", 2*(rng.ExpFloat64()+rng.ExpFloat64()))
	}
	if strings.ReplaceAll(example, "\r", "") != want {
		t.Errorf("example.csv should hold:\n%s", want)
	}
}

// Far from 0 a gamma is a normal, so its mean and sd no longer depend on how far.
func TestAHugeOffsetChangesNeitherTheMeanNorTheSD(t *testing.T) {
	const draws = 8000
	for header, row := range map[string]func(x, entry float64) string{
		"left,right":        func(x, _ float64) string { return fmt.Sprintf("%f,%f", x-1, x+1) },
		"entry,time,status": func(x, entry float64) string { return fmt.Sprintf("%f,%f,1", entry, x) },
	} {
		fit := func(offset float64) (moments [][]float64) {
			csv := header + "\n"
			for i, x := range []float64{3, 9, 4, 12, 7, 6, 15, 8, 1, 10, 7.5, 5} {
				csv += row(offset+x, offset+x-float64(3+7*(i%3))) + "\n"
			}
			_, thetas := conformtest.Draws(t, Model{}, conform.Case{CSV: csv}, 3*draws)
			for three := range slices.Chunk(thetas, 3) {
				moments = append(moments, []float64{three[0][meanAt] - offset, three[0][meanAt] / math.Sqrt(three[0][shapeAt])})
			}
			return moments
		}
		t.Run(header, func(t *testing.T) { drawtest.Compare(t, fit(1e8), fit(1e4)) })
	}
}

func TestLateEntriesThatAgreeInTenDigitsAreRefused(t *testing.T) {
	c := conform.Case{CSV: "entry,time,status\n1e12,1000000000004,1\n1e12,1000000000009,1\n1e12,1000000000020,1"}
	if _, _, err := conform.Sample(t.Context(), Model{}, c, 1); err == nil || !strings.Contains(err.Error(), "first 10 digits") {
		t.Errorf("got %v", err)
	}
}
