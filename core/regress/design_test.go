package regress

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/rtest"
)

// grid has two rows for each pair of a's three levels and b's two.
func grid() core.Data {
	columns := []core.Column{{Name: "y"}, {Name: "a"}, {Name: "b"}, {Name: "x"}, {Name: "k"}}
	for i := range 12 {
		columns[0].Numbers = append(columns[0].Numbers, float64(1+i*i%7))
		columns[1].Texts = append(columns[1].Texts, "pqr"[i%3:][:1])
		columns[2].Texts = append(columns[2].Texts, "uv"[i%2:][:1])
		columns[3].Numbers = append(columns[3].Numbers, float64(1+i*i))
		columns[4].Numbers = append(columns[4].Numbers, float64(5+i/4*5))
	}
	for j := range columns[1:] {
		columns[j+1].Role = "predictors"
	}
	return core.Data{Columns: columns, Freq: slices.Repeat([]float64{1}, 12)}
}

func designOf(data core.Data, pairs ...string) (*Design, error) {
	options := core.Options{Texts: map[string]string{}}
	for pair := range slices.Chunk(pairs, 2) {
		options.Texts[pair[0]] = pair[1]
	}
	return NewDesign(data, "predictors", options)
}

func TestTheColumnsAreThoseOfR(t *testing.T) {
	formulas := []string{
		"a*b", "a*x", "0 + a + b", "0 + a*b", "a/b", "a/x", "a:x", "x + b:x", "b:a + b", "0 + a:b", "(a + b + x)^2", "a*b*x - a:b:x",
		"factor(k)*b", `relevel(a, ref="r")`, "factor(k, levels=c(15, 10, 5))", "log(x) + I(x^2/k) + I(-k^2)", "scale(x):b", `I((a == "q")*x)`,
		"poly(x, 4)", "b*poly(k, 2, raw=TRUE)", "a:x + b:x", "x:I(k > 5)", "0 + I(k > 5)", "factor(k) + k:x",
	}
	script := `i <- 0:11; d <- data.frame(a = factor(c("p", "q", "r")), b = factor(c("u", "v")), x = 1 + i^2, k = 5 + i %/% 4 * 5)` + "\n"
	for _, text := range formulas {
		script += fmt.Sprintf("m <- model.matrix(~ %s, d); emit(length(m)); emit(m)\n", text)
	}
	rest := rtest.Run(t, script, nil)
	for _, text := range formulas {
		want := rest[1:][:int(rest[0])]
		rest = rest[1+len(want):]
		d, err := designOf(grid(), "formula", "y ~ "+text)
		if err != nil {
			t.Fatal(err)
		}
		got := slices.Concat(d.Columns...)
		if d.Intercept {
			got = append(slices.Repeat([]float64{1}, 12), got...)
		}
		if !floats.EqualApprox(got, want, 1e-12) {
			t.Errorf("%s: the columns %v are %v, and R's are %v", text, d.Names, got, want)
		}
	}
}

func TestListsMeanWhatTheirFormulasDo(t *testing.T) {
	listed, err := designOf(grid(), "predictors", "b,x,b:x", "random", "a,a:k")
	written, otherErr := designOf(grid(), "formula", "y ~ b*x + (1|a/k)")
	if otherErr == nil {
		written.Schema.Of = "" // only a formula names the response
	}
	if err != nil || otherErr != nil || fmt.Sprint(listed) != fmt.Sprint(written) || !slices.Equal(listed.Names, []string{"b_v", "x", "b_v:x"}) {
		t.Errorf("the lists give %v, and the formula %v (%v, %v)", listed, written, err, otherErr)
	}
}

// The mean and the sd of k are those of the data's rows alone: 10 and √(200/11).
func TestNewRowsAreTransformedAsTheDataAre(t *testing.T) {
	data := grid()
	data.New = []core.Column{{Name: "k", Numbers: []float64{20}}, {Name: "b", Texts: []string{"v"}}}
	d, err := designOf(data, "formula", "y ~ b + I(scale(k)^2) + offset(2*k)")
	if err != nil {
		t.Fatal(err)
	}
	if got := []float64{d.Columns[0][12], d.Columns[1][12], d.Offset[12]}; !floats.EqualApprox(got, []float64{1, 5.5, 40}, 1e-12) {
		t.Errorf("got %v", got)
	}
}

// The values of x^4 run from 1 to over 200 million.
func TestAPolynomialIsOrthonormalOrRefused(t *testing.T) {
	refused := 0
	for degree := 1; degree <= 10; degree++ {
		d, err := designOf(grid(), "formula", fmt.Sprintf("y ~ poly(x^4, %d)", degree))
		if err != nil {
			if want := fmt.Sprintf("lower the degree to %d,", degree-refused-1); !strings.Contains(err.Error(), want) {
				t.Errorf("degree %d: got %v, want %q", degree, err, want)
			}
			refused++
			continue
		}
		last := d.Columns[degree-1]
		if length, sum := floats.Norm(last, 2), floats.Sum(last); math.Abs(length-1) > 1e-5 || math.Abs(sum) > 1e-5 {
			t.Errorf("degree %d: the column has length %v and sum %v", degree, length, sum)
		}
	}
	if refused == 0 || refused > 6 {
		t.Errorf("%d degrees were refused", refused)
	}
}

func TestATermThatCannotBeEstimatedIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		"x + k + I(2*x + 1)":   "I(2*x+1) is collinear with x,",
		"factor(k) + x + I(k)": "I(k) is collinear with k_10, k_15,",
		"x + I(0*k + 3)":       "duplicates the intercept",
		"log(x - 1)":           "row 1: log(x-1) is undefined",
		"sqrt(a)":              "needs numbers",
		"factor(a, ref='z')":   `no level "z"`,
	} {
		d, err := designOf(grid(), "formula", "y ~ "+text)
		if err == nil {
			_, err = d.Basis(grid().Freq, 12)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}
