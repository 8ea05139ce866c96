package regress

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/rtest"
)

// spellings lists the ways to use each column. A formula takes one of each list, so that the data
// never make two terms collinear.
var spellings = [][]string{
	{"a", "factor(a)", `relevel(a, ref="q")`, `I(a == "q")`},
	{"flag", "I(2*flag)", "I(!flag)", "I(flag == TRUE)"},
	{"k", "factor(k)", "(k > 1)", "poly(k, 2)", "log(k)"},
	{"x", "poly(x, 2)", "poly(x, degree=2, raw=TRUE)", "I(x > 0.5)", "scale(x)", "I(x - mean(x))", "I(x/max(x))", "I(x > median(x))"},
	{"pi", "log(pi)", "I(pi - min(pi, na.rm=TRUE))", "I(pi/sd(pi))", "I(pi > 0.3 & pi < 0.8)"},
}

func randomFormula(rng *rand.Rand) string {
	var variables []string
	for _, list := range spellings {
		variables = append(variables, list[rng.IntN(len(list))])
	}
	text := []string{"1", "1", "0"}[rng.IntN(3)]
	for range 1 + rng.IntN(3) {
		rng.Shuffle(len(variables), func(i, j int) { variables[i], variables[j] = variables[j], variables[i] })
		form := []string{"A", "A + B", "A:B", "A:B", "A*B", "A/B", "A:B:C", "A:C + B:C", "(A + B + C)^2", "(A + B):C", "A*B - A", "A*B*C - A:B"}[rng.IntN(12)]
		text += " + " + strings.NewReplacer("A", variables[0], "B", variables[1], "C", variables[2]).Replace(form)
	}
	return text + []string{"", "", "", " + offset(2*x)"}[rng.IntN(4)]
}

// The last rows are new ones, so this also compares with R's predict.
func TestRandomFormulasGiveTheFittedValuesOfLm(t *testing.T) {
	const rows, fresh, count = 600, 5, 300
	rng, all := core.Seed{1}.Rand(), []core.Column{{Name: "y"}, {Name: "x"}, {Name: "pi"}, {Name: "k"}, {Name: "a"}, {Name: "flag"}}
	var input []float64
	for range rows + fresh {
		row := []float64{rng.NormFloat64(), rng.Float64(), rng.Float64(), float64(1 + rng.IntN(3)), float64(rng.IntN(3)), float64(rng.IntN(2))}
		for j := range 4 {
			all[j].Numbers = append(all[j].Numbers, row[j])
		}
		all[4].Texts, all[5].Texts = append(all[4].Texts, "pqr"[int(row[4]):][:1]), append(all[5].Texts, []string{"FALSE", "TRUE"}[int(row[5])])
		input = append(input, row...)
	}
	data := core.Data{Freq: slices.Repeat([]float64{1}, rows), Columns: []core.Column{{Name: "y", Numbers: all[0].Numbers[:rows]}}}
	for _, c := range all[1:] {
		old, next := core.Column{Name: c.Name, Role: "predictors"}, core.Column{Name: c.Name}
		if c.Texts != nil {
			old.Texts, next.Texts = c.Texts[:rows], c.Texts[rows:]
		} else {
			old.Numbers, next.Numbers = c.Numbers[:rows], c.Numbers[rows:]
		}
		data.Columns, data.New = append(data.Columns, old), append(data.New, next)
	}

	// R's predict would take a mean or a median anew, so it is given the data's own.
	script := fmt.Sprintf(`m <- matrix(scan("stdin"), ncol = 6, byrow = TRUE); old <- 1:%d
		d <- data.frame(y = m[, 1], x = m[, 2], pi = m[, 3], k = m[, 4], a = factor(c("p", "q", "r")[m[, 5] + 1]), flag = m[, 6] == 1)
		of_data <- function(f) { force(f); function(x, ...) f(x[old]) }
		mean <- of_data(mean); median <- of_data(median); sd <- of_data(sd); min <- of_data(min); max <- of_data(max)
		check <- function(f) emit(suppressWarnings(predict(lm(f, d[old, ]), d)))`+"\n", rows)
	formulas := make([]string, count)
	for i := range formulas {
		formulas[i] = "y ~ " + randomFormula(rng)
		script += "check(" + formulas[i] + ")\n"
	}
	want := rtest.Run(t, script, input)
	for i, text := range formulas {
		got, err := fittedValues(data, text)
		if err != nil || !floats.EqualApprox(got, want[i*(rows+fresh):][:rows+fresh], 1e-7) {
			t.Errorf("%s: the fitted values are not R's (%v)", text, err)
		}
	}
}

func fittedValues(data core.Data, text string) ([]float64, error) {
	d, err := designOf(data, "formula", text)
	if err != nil {
		return nil, err
	}
	fitted := make([]float64, len(d.Y)+data.NewRows())
	copy(fitted, d.Offset)
	basis, err := d.Basis(data.Freq, len(fitted))
	if err != nil {
		return nil, err
	}
	beta := make([]float64, basis.Width)
	for i, y := range d.Y {
		floats.AddScaled(beta, (y-fitted[i])/float64(len(d.Y)), basis.Row(i))
	}
	for i := range fitted {
		fitted[i] += floats.Dot(beta, basis.Row(i))
	}
	return fitted, nil
}
