package intervalcensor

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/core/drawtest"
	"github.com/fidhost/fidhost/core/engine"
	"github.com/fidhost/fidhost/core/rtest"
)

// With no delay the products must give what the chain does, ties and areas included.
func TestProductsAgreeWithTheChain(t *testing.T) {
	const csv = "time,status,freq\n1,1,2\n2,0,1\n3,1,1\n3,0,2\n4.5,1,3\n6,0,1\n7,1,1\n8,0,1"
	plan, chain := conformtest.Draws(t, Model{}, conform.Case{CSV: csv, Set: map[string]string{"horizon": "7.5", "grid": "0.5:7.5:8"}}, 20_000)
	_, products := conformtest.Draws(t, Model{}, conform.Case{CSV: csv, Set: map[string]string{"horizon": "7.5", "grid": "0.5:7.5:8", "from": "0"}}, 20_000)
	for j := 0; j < plan.Width(); j += 3 {
		for _, bound := range []int{j, j + 2} {
			drawtest.Same(t, "a bound", drawtest.Column(products, bound), drawtest.Column(chain, bound))
		}
	}
}

func TestLargeSamplesAgreeWithSurvfit(t *testing.T) {
	data := core.Data{Columns: []core.Column{{Name: "entry"}, {Name: "time"}, {Name: "status"}}}
	rng, input := rand.New(rand.NewPCG(1, 2)), []float64(nil)
	for range 2000 {
		entry, life := max(rng.Float64()*2-1, 0), rng.ExpFloat64()
		row := []float64{entry, entry + min(life, 1.5), map[bool]float64{true: 1}[life < 1.5]}
		for j, x := range row {
			data.Columns[j].Numbers = append(data.Columns[j].Numbers, x)
		}
		data.Freq, input = append(data.Freq, 1), append(input, row...)
	}
	want := rtest.Run(t, `d <- matrix(scan("stdin"), ncol = 3, byrow = TRUE)
		s <- summary(survfit(Surv(d[, 1], d[, 2], d[, 3]) ~ 1, timefix = FALSE), times = 1.2, rmean = 2)
		emit(c(1 - s$surv, s$std.err, s$table[c("rmean", "se(rmean)")]))`, input, "survival")

	s, err := newSample(data, core.Options{Numbers: map[string]float64{"horizon": 2}})
	if err != nil {
		t.Fatal(err)
	}
	plan, err := engine.Asking(s.ask).Plan(t.Context(), core.Request{At: []float64{1.2}})
	if err != nil {
		t.Fatal(err)
	}
	if got := plan.Tables[0].Known[0].Numbers[0]; math.Abs(got-want[0]) > 1e-9 {
		t.Errorf("npmle is %v, and survfit has %v", got, want[0])
	}
	chain, _ := plan.Gibbs.Start(t.Context(), core.Seed{1}, 0)
	values := make([]float64, 2000*plan.Width())
	if err := chain.Advance(t.Context(), 1, values); err != nil {
		t.Fatal(err)
	}
	for k, j := range []int{1, 7} {
		var column []float64
		for i := j; i < len(values); i += plan.Width() {
			column = append(column, values[i])
		}
		if mean, sd := stat.MeanStdDev(column, nil); math.Abs(mean-want[2*k]) > 0.15*sd || math.Abs(sd/want[2*k+1]-1) > 0.06 {
			t.Errorf("got %.4f ± %.4f, and survfit has %.4f", mean, sd, want[2*k:][:2])
		}
	}
}

func TestAnEmptyRiskSetLeavesTheCurveOpen(t *testing.T) {
	plan, _ := conformtest.Draws(t, Model{}, conform.Case{CSV: "entry,time,status\n0,2,1\n0,3,0\n5,8,1\n5,9,0", Edition: core.LatestEdition}, 1)
	curve := plan.Tables[0]
	if !strings.Contains(strings.Join(plan.Warnings, " "), "empty from 3 to 5") || curve.Guard.Upper[curve.Key.Len()-1] != 1 || !math.IsNaN(curve.Guard.Upper[0]) {
		t.Errorf("got the warnings %q and the limits %v", plan.Warnings, curve.Guard)
	}
}
