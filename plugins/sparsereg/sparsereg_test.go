package sparsereg

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
	"github.com/fidhost/fidhost/core/drawtest"
)

func TestConformance(t *testing.T) { conformtest.Run(t, Model{}) }

// simulated returns rows of p predictors and then y, which a function makes of the rest.
func simulated(n, p int, response func(x []float64, noise float64) float64) (rows [][]float64, csv string) {
	return simulatedFrom(core.Seed{1}, n, p, response)
}

func simulatedFrom(seed core.Seed, n, p int, response func(x []float64, noise float64) float64) (rows [][]float64, csv string) {
	rng := seed.Rand()
	for j := range p {
		csv += fmt.Sprintf("x%d,", j)
	}
	csv += "y\n"
	for range n {
		x := make([]float64, p)
		for j := range x {
			x[j] = rng.NormFloat64()
		}
		x = append(x, response(x, rng.NormFloat64()))
		rows, csv = append(rows, x), csv+strings.ReplaceAll(strings.Trim(fmt.Sprint(x), "[]"), " ", ",")+"\n"
	}
	return rows, csv
}

type leastSquares struct {
	terms    []int
	beta     mat.VecDense
	variance mat.Dense // (X′X)⁻¹
	rss      float64
}

func fitAll(t *testing.T, rows [][]float64, p int) (fits []*leastSquares) {
	for set := range 1 << p {
		f := &leastSquares{}
		for j := range p {
			if set>>j&1 == 1 {
				f.terms = append(f.terms, j)
			}
		}
		x, y := mat.NewDense(len(rows), 1+len(f.terms), nil), mat.NewVecDense(len(rows), nil)
		for i, row := range rows {
			x.Set(i, 0, 1)
			for k, j := range f.terms {
				x.Set(i, 1+k, row[j])
			}
			y.SetVec(i, row[p])
		}
		var square mat.Dense
		var residuals mat.VecDense
		if square.Mul(x.T(), x); f.variance.Inverse(&square) != nil || f.beta.SolveVec(x, y) != nil {
			t.Fatal("a model is singular")
		}
		residuals.MulVec(x, &f.beta)
		residuals.SubVec(y, &residuals)
		f.rss, fits = mat.Dot(&residuals, &residuals), append(fits, f)
	}
	return fits
}

func TestAgreesWithFullEnumeration(t *testing.T) {
	const n, p, draws = 30, 8, 20_000
	rows, csv := simulated(n, p, func(x []float64, noise float64) float64 {
		x[1] += x[0] // so that either may stand for the other
		return 5 + 0.7*x[0] + 0.5*x[2] + noise
	})
	plan, got := conformtest.Draws(t, Model{}, conform.Case{CSV: csv}, draws)

	fits, logs := fitAll(t, rows, p), make([]float64, 1<<p)
	weigh := func(fit func(free, rss float64) float64) {
		for i, f := range fits {
			size := float64(len(f.terms))
			logs[i] = fit(n-size-1, f.rss) - size/2*math.Log(n) - combin.LogGeneralizedBinomial(p, size)
		}
	}
	weigh(func(free, rss float64) float64 { return -free / 2 * math.Log(rss/fits[0].rss) })
	first := fits[floats.MaxIdx(logs)]
	noise := first.rss / float64(n-len(first.terms)-1)
	weigh(func(free, rss float64) float64 {
		return math.Log(math.Gamma(free/2)) - (free-1)/2*math.Log(math.Pi*rss/noise)
	})
	total, inclusion := floats.LogSumExp(logs), make([]float64, p)
	for i, f := range fits {
		logs[i] = math.Exp(logs[i] - total)
		for _, j := range f.terms {
			inclusion[j] += logs[i]
		}
	}
	for i, name := range plan.Tables[1].Key.Texts {
		if ours, all := plan.Tables[1].Known[0].Numbers[i], inclusion[name[1]-'0']; math.Abs(ours-all) > 0.005 {
			t.Errorf("%s has probability %.4f, and over all models %.4f", name, ours, all)
		}
	}

	rng := core.Seed{2}.Rand()
	pick, oracle := distuv.NewCategorical(logs, rng), make([][]float64, draws)
	for i := range oracle {
		f := fits[int(pick.Rand())]
		sigma := math.Sqrt(f.rss / distuv.ChiSquared{K: float64(n - len(f.terms) - 1), Src: rng}.Rand())
		oracle[i] = append(make([]float64, p+1), sigma)
		for k, j := range append([]int{-1}, f.terms...) { // margins alone are compared
			oracle[i][j+1] = f.beta.AtVec(k) + sigma*math.Sqrt(f.variance.At(k, k))*rng.NormFloat64()
		}
	}
	drawtest.Compare(t, got, oracle)
}

// x2 is uncorrelated with y, so a screen alone would lose it.
func TestAPredictorThatMattersOnlyBesideAnother(t *testing.T) {
	_, csv := simulated(50, 500, func(x []float64, noise float64) float64 {
		x[1] += x[2]
		return 3*(x[1]-x[2]) + noise
	})
	if plan, _ := conformtest.Draws(t, Model{}, conform.Case{CSV: csv}, 1); !slices.Equal(plan.Tables[2].Key.Texts[:1], []string{"x1 + x2"}) {
		t.Errorf("the best model is %s", plan.Tables[2].Key.Texts[0])
	}
}
