package wavelet

import "math"

// filters holds the scaling filters.
var filters = map[string][]float64{
	"haar": {1 / math.Sqrt2, 1 / math.Sqrt2},
	"sym4": {
		-0.07576571478927333, -0.02963552764599851, 0.49761866763201545, 0.8037387518059161,
		0.29785779560527736, -0.09921954357684722, -0.012603967262037833, 0.0322231006040427,
	},
	"sym8": {
		-0.0033824159510061256, -0.0005421323317911481, 0.03169508781149298, 0.007607487324917605,
		-0.1432942383508097, -0.061273359067658524, 0.4813596512583722, 0.7771857517005235,
		0.3644418948353314, -0.05194583810770904, -0.027219029917056003, 0.049137179673607506,
		0.003808752013890615, -0.01495225833704823, -0.0003029205147213668, 0.0018899503327594609,
	},
}

// basis is an orthonormal periodic wavelet transform of any length. A level of odd length passes
// its last value on to the next as it is. Coefficients run from the coarsest to the finest.
type basis struct {
	low, high []float64
	lengths   []int // of each level, from the whole series down to 2
	parents   []int // of each coefficient; the first two have none
}

func newBasis(low []float64, n int) basis {
	b := basis{low: low, parents: make([]int, n)}
	for i := range low {
		b.high = append(b.high, low[len(low)-1-i]*float64(1-2*(i%2)))
	}
	for length := n; length > 1; length = (length + 1) / 2 {
		b.lengths = append(b.lengths, length)
		coarse := (length + 1) / 2
		for k := 0; k < length/2 && coarse > 1; k++ {
			b.parents[coarse+k] = (coarse+1)/2 + min(k/2, coarse/2-1)
		}
	}
	return b
}

// start returns the first value under the filters of a coefficient, which centres them on its pair.
func (b basis) start(k, even int) int { return ((2*k+1-len(b.low)/2)%even + even) % even }

// analyse turns values into coefficients.
func (b basis) analyse(x, spare []float64) {
	for _, length := range b.lengths {
		even, coarse := length&^1, (length+1)/2
		spare[coarse-1] = x[length-1]
		for k := range length / 2 {
			smooth, detail, at := 0.0, 0.0, b.start(k, even)
			for i, low := range b.low {
				smooth, detail, at = smooth+low*x[at], detail+b.high[i]*x[at], (at+1)%even
			}
			spare[k], spare[coarse+k] = smooth, detail
		}
		copy(x, spare[:length])
	}
}

// synthesise inverts analyse.
func (b basis) synthesise(x, spare []float64) {
	for level := len(b.lengths) - 1; level >= 0; level-- {
		length := b.lengths[level]
		even, coarse := length&^1, (length+1)/2
		spare[length-1] = x[coarse-1]
		clear(spare[:even])
		for k := range length / 2 {
			smooth, detail, at := x[k], x[coarse+k], b.start(k, even)
			for i, low := range b.low {
				if spare[at], at = spare[at]+low*smooth+b.high[i]*detail, at+1; at == even {
					at = 0
				}
			}
		}
		copy(x, spare[:length])
	}
}
