package regress

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// basis is a design with its columns made orthogonal, each of mean square 1 over the
// units. In it the coefficients are nearly independent, whatever the covariates' units.
type basis struct {
	q    int
	rows []float64   // by rows, the data's and then the new
	back [][]float64 // back[j] is the design's coefficients that make the basis's column j
}

func (b basis) row(i int) []float64 { return b.rows[i*b.q:][:b.q] }

// newBasis is Gram-Schmidt, done twice so that it holds to rounding.
func newBasis(terms Terms, freq []float64, rows int) (basis, error) {
	const collinear, constant = 1e-8, 1e-13
	b := basis{q: 1 + len(terms.Columns)}
	columns := [][]float64{slices.Repeat([]float64{1}, rows)}
	b.back = [][]float64{make([]float64, b.q)}
	b.back[0][0] = 1
	for j, term := range terms.Columns {
		column, back := slices.Clone(term), make([]float64, b.q)
		back[j+1] = 1
		remove := func(k int) {
			share := meanProduct(column, columns[k], freq)
			floats.AddScaled(column, -share, columns[k])
			floats.AddScaled(back, -share, b.back[k])
		}
		size := rootMeanSquare(column, freq)
		remove(0)
		spread := rootMeanSquare(column, freq)
		for k := range 2 * len(columns) {
			remove(k % len(columns))
		}
		left := rootMeanSquare(column, freq)
		switch {
		case math.IsInf(size, 0):
			return b, core.Refuse("covariate %s is too large to square; give it in another unit", terms.Names[j])
		case spread <= constant*size:
			return b, core.Refuse("covariate %s is the same in every row, so its effect cannot be estimated; leave it out with --set predictors=...", terms.Names[j])
		case left <= collinear*spread+constant*size:
			return b, core.Refuse("covariate %s is collinear with those before it (%s); leave one out with --set predictors=...", terms.Names[j], strings.Join(terms.Names[:j], ", "))
		}
		floats.Scale(1/left, column)
		floats.Scale(1/left, back)
		columns, b.back = append(columns, column), append(b.back, back)
	}
	for i := range rows {
		for _, column := range columns {
			b.rows = append(b.rows, column[i])
		}
	}
	return b, nil
}

// meanProduct is over the units of the data's rows.
func meanProduct(a, b, freq []float64) float64 {
	var sum, units float64
	for i, f := range freq {
		sum, units = sum+f*a[i]*b[i], units+f
	}
	return sum / units
}

func rootMeanSquare(a, freq []float64) float64 { return math.Sqrt(meanProduct(a, a, freq)) }
