package regress

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// Basis is a design with its columns made orthogonal, each of mean square 1 over the
// units. In it the coefficients are nearly independent, whatever the covariates' units.
type Basis struct {
	Width int
	Back  [][]float64 // Back[j] is the design's coefficients that make the basis's column j

	rows []float64 // the data's and then the new
}

// Row returns one of the data's rows, or after those of the new ones.
func (b Basis) Row(i int) []float64 { return b.rows[i*b.Width:][:b.Width] }

// Basis is Gram-Schmidt over the rows that have a frequency, of so many in all. It is done twice, so
// that it holds to rounding. It refuses a column that those before it account for, and names them.
func (l Linear) Basis(freq []float64, rows int) (Basis, error) {
	const collinear, constant = 1e-8, 1e-13
	names := l.Coefficients()
	b, sizes := Basis{Width: len(names)}, make([]float64, len(names))
	var columns [][]float64
	if l.Intercept {
		columns, b.Back = [][]float64{slices.Repeat([]float64{1}, rows)}, [][]float64{make([]float64, b.Width)}
		b.Back[0][0] = 1
	}
	for _, term := range l.Columns {
		j, column, back := len(columns), slices.Clone(term), make([]float64, b.Width)
		back[j] = 1
		remove := func(k int) {
			share := meanProduct(column, columns[k], freq)
			floats.AddScaled(column, -share, columns[k])
			floats.AddScaled(back, -share, b.Back[k])
		}
		size := rootMeanSquare(column, freq)
		if l.Intercept {
			remove(0)
		}
		sizes[j] = rootMeanSquare(column, freq)
		for k := range 2 * j {
			remove(k % j)
		}
		left := rootMeanSquare(column, freq)
		const remedy = "with --set predictors=... or formula=..."
		switch {
		case math.IsInf(size, 0):
			return b, core.Refuse("covariate %s is too large to square; give it in another unit", names[j])
		case size == 0:
			return b, core.Refuse("covariate %s is the same in every row: it is 0, as when no row has that combination of levels; leave it out %s", names[j], remedy)
		case sizes[j] <= constant*size:
			return b, core.Refuse("covariate %s is the same in every row, so it duplicates the intercept; leave it out %s", names[j], remedy)
		case left <= collinear*sizes[j]+constant*size:
			var others []string
			for k := range j {
				if math.Abs(back[k])*sizes[k] > 1e-6*sizes[j] {
					others = append(others, names[k])
				}
			}
			return b, core.Refuse("covariate %s is collinear with %s, so their effects cannot be told apart; leave one out %s", names[j], strings.Join(others, ", "), remedy)
		}
		floats.Scale(1/left, column)
		floats.Scale(1/left, back)
		columns, b.Back = append(columns, column), append(b.Back, back)
	}
	b.rows = make([]float64, 0, rows*b.Width)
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
