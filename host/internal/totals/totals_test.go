package totals

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/variate"
)

var shapes = map[string]func(*rand.Rand) float64{
	"sparse counts": func(rng *rand.Rand) float64 { return math.Floor(rng.ExpFloat64()) },
	"skewed counts": func(rng *rand.Rand) float64 { return math.Floor(math.Exp(2 + 1.5*rng.NormFloat64())) },
	"round counts":  func(rng *rand.Rand) float64 { return 10 * float64(1+rng.IntN(5)) },
	"tiny errors":   func(rng *rand.Rand) float64 { return 1e-12 * float64(1+rng.IntN(5)) },
	"measurements":  func(rng *rand.Rand) float64 { return math.Round(1000+100*rng.NormFloat64()) / 100 },
	"lifetimes":     func(rng *rand.Rand) float64 { return variate.Gamma(rng, 0.7) },
}

func TestDataAreSeldomTakenForSummaries(t *testing.T) {
	const tables = 2000
	for name, draw := range shapes {
		for _, n := range []int{3, 4, 6, 12, 100} {
			rng, suspected, refused := core.Seed{1}.Derive(name).Rand(), 0, 0
			for range tables {
				values := make([]float64, n)
				for i := range values {
					values[i] = draw(rng)
				}
				if found := (Table{Columns: []Column{{Values: values, Fitted: true}}}).Find(); found != nil && found[0].Sure {
					refused++
				} else if found != nil {
					suspected++
				}
			}
			if refused > tables/1000 || suspected > tables/100 {
				t.Errorf("%s, %d rows: of %d tables %d were refused, and %d suspected", name, n, tables, refused, suspected)
			}
		}
	}
}

// A running sum of values about 0 keeps coming back among them.
func TestALongTableAboutZeroHasNoSubtotals(t *testing.T) {
	rng := core.Seed{1}.Rand()
	for range 100 {
		values := make([]float64, 20_000)
		for i := range values {
			values[i] = math.Round(1000*rng.NormFloat64()) / 1000
		}
		if found := (Table{Columns: []Column{{Values: values, Fitted: true}}}).Find(); found != nil && found[0].Sure {
			t.Fatalf("found %v", found)
		}
	}
}

func TestWordOf(t *testing.T) {
	for label, want := range map[string]Word{
		"Grand Total:": Plain, "Écart-type": Plain, "合計": Plain, "Std. Dev.": Plain,
		"North total": Possible, "SD": Possible, "All wards": Possible, "Summer": None, "Totally": None, "N1": None,
	} {
		if got := WordOf(label); got != want {
			t.Errorf("%s: got %d, want %d", label, got, want)
		}
	}
}
