package weibull

import (
	"math"
	"slices"
	"sort"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/core/drawtest"
)

func every(n int, draws [][]float64, value int) (column []float64) {
	for part := range slices.Chunk(draws, n) {
		column = append(column, part[0][value])
	}
	return column
}

// A row's equation is xᵏ - eᵏ = E/λ. Then λ integrates out of f·J, and leaves a density of log k.
func TestDelayedEntryAgainstQuadrature(t *testing.T) {
	entry, x := []float64{1, 0.5, 2, 1.5, 0.2}, []float64{1.6, 2.2, 2.5, 3.4, 1.1}
	logShapes := floats.Span(make([]float64, 20_000), -9, 4)
	masses := make([]float64, len(logShapes))
	for g, logShape := range logShapes {
		k, product, exposure, norm := math.Exp(logShape), 1.0, 0.0, 0.0
		var rows [][2]float64
		for i := range x {
			a, b, slope := math.Pow(x[i], k), math.Pow(entry[i], k), k*math.Pow(x[i], k-1)
			row := [2]float64{(a - b) / slope, k * (a*math.Log(x[i]) - b*math.Log(entry[i])) / slope}
			for _, other := range rows {
				norm += math.Abs(row[0]*other[1] - row[1]*other[0])
			}
			product, exposure, rows = product*slope, exposure+a-b, append(rows, row)
		}
		masses[g] = product * norm / math.Pow(exposure, 5)
	}
	floats.CumSum(masses, masses)
	_, draws := conformtest.Draws(t, Model{}, conform.Case{CSV: "entry,x\n1,1.6\n0.5,2.2\n2,2.5\n1.5,3.4\n0.2,1.1", Set: map[string]string{"location": "0"}}, 40_000)
	drawtest.Follows(t, "shape", every(8, draws, shapeAt), func(p float64) float64 {
		return math.Exp(logShapes[sort.SearchFloat64s(masses, p*masses[len(masses)-1])])
	})
}

func TestAKnownShape(t *testing.T) {
	set := map[string]string{"shape": "2"}
	conformtest.Run(t, Model{}, conform.Case{CSV: "x\n1\n3\n4", Set: set})

	// Of 10 units seen once, 3 had failed. F is then an equal mixture of the two Clopper-Pearson betas.
	_, draws := conformtest.Draws(t, Model{}, conform.Case{CSV: "time,occurred,freq\n2,1,3\n2,0,7", Set: set}, 40_000)
	var shares []float64
	for _, rate := range every(8, draws, 0) {
		f := -math.Expm1(-4 * rate * rate)
		shares = append(shares, (distuv.Beta{Alpha: 3, Beta: 8}.CDF(f)+distuv.Beta{Alpha: 4, Beta: 7}.CDF(f))/2)
	}
	drawtest.Follows(t, "F", shares, func(p float64) float64 { return p })

	for csv, want := range map[string][2]float64{ // the lower limits of the scale, and the conservative one
		"time,status,freq\n5,0,10":        {math.Sqrt(250 / -math.Log(0.025))},
		"time,status,freq\n3,1,1\n5,0,10": {math.Sqrt(2 * 259 / distuv.ChiSquared{K: 3}.Quantile(0.975)), math.Sqrt(2 * 259 / distuv.ChiSquared{K: 4}.Quantile(0.975))},
	} {
		plan, _ := conformtest.Draws(t, Model{}, conform.Case{CSV: csv, Set: set, Edition: core.LatestEdition}, 1)
		known := core.Data{Columns: plan.Tables[0].Known}
		if math.Abs(known.Numbers("lower")[1]-want[0]) > 1e-6 || want[1] > 0 && math.Abs(known.Numbers("lower_conservative")[1]-want[1]) > 1e-6 {
			t.Errorf("%q: got %v, want %v", csv, known.Columns, want)
		}
	}
}
