package jacobian

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/grid"
)

// Ordered computes D exactly and in linear time, for a matrix of which only the last
// column changes, and whose tuples of rows in order all have determinants of one sign.
// That holds where the columns are a Chebyshev system at ascending points, as 1, y
// and y log y are. The sum of the determinants is then linear in the last column.
type Ordered struct {
	freq      []float64
	cofactors []float64 // under l∞

	basis     [][]float64 // under l2, the fixed columns made orthonormal
	logVolume float64
}

// NewOrdered takes the columns that do not change, of which there may be a few.
func NewOrdered(freq []float64, norm core.Norm, fixed ...[]float64) *Ordered {
	o := &Ordered{freq: freq}
	if norm == core.L2 {
		for _, column := range fixed {
			o.basis = append(o.basis, slices.Clone(column))
		}
		o.logVolume = orthonormalise(o.basis, freq)
		return o
	}

	// A row's cofactor joins a sum of minors of the rows before it with one of the
	// rows after it, in the other columns. Sets of columns are bit masks.
	sets := 1 << len(fixed)
	after := make([]float64, (len(freq)+1)*sets) // the sums from each row on
	after[len(freq)*sets] = 1
	for i := len(freq) - 1; i >= 0; i-- {
		extend(after[i*sets:][:sets], after[(i+1)*sets:][:sets], fixed, i, freq[i], true)
	}
	before := make([]float64, sets)
	before[0] = 1
	for i, f := range freq {
		cofactor := 0.0
		for set, minors := range before {
			rest := sets - 1 - set
			cofactor += parity(set, rest) * parity(sets, rest) * minors * after[(i+1)*sets+rest]
		}
		o.cofactors = append(o.cofactors, f*cofactor)
		extend(before, before, fixed, i, f, false)
	}
	return o
}

// On returns the same norm, for a last column that is given at the points of a rule for the rows.
// That column must be smooth, and the fixed ones linear.
func (o *Ordered) On(rule grid.Rule) *Ordered {
	short := &Ordered{freq: rule.Freq, logVolume: o.logVolume}
	if o.cofactors != nil {
		short.cofactors = rule.Carry(o.cofactors)
	}
	for _, column := range o.basis {
		carried := rule.Carry(floats.MulTo(make([]float64, len(column)), column, o.freq))
		floats.Div(carried, rule.Freq)
		short.basis = append(short.basis, carried)
	}
	return short
}

// extend sets dst to the sums of minors, with one more row put first or last.
func extend(dst, sums []float64, columns [][]float64, row int, freq float64, first bool) {
	for set := len(sums) - 1; set >= 0; set-- {
		dst[set] = sums[set]
		for j, column := range columns {
			if one, rest := 1<<j, set&^(1<<j); rest != set && first {
				dst[set] += parity(one, rest) * freq * column[row] * sums[rest]
			} else if rest != set {
				dst[set] += parity(rest, one) * freq * column[row] * sums[rest]
			}
		}
	}
}

// parity returns the sign of the permutation that sorts one set of columns followed by another.
func parity(first, second int) float64 {
	inversions := 0
	for ; first != 0; first &= first - 1 {
		inversions += bits.OnesCount(uint(second & (first&-first - 1)))
	}
	return float64(1 - 2*(inversions&1))
}

// Log returns log D with the given last column, which it may overwrite.
func (o *Ordered) Log(last []float64) float64 {
	if o.cofactors == nil {
		return o.logVolume + math.Log(residual(last, o.basis, o.freq))
	}
	return math.Log(math.Abs(floats.Dot(o.cofactors, last)))
}
