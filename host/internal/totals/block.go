package totals

import (
	"math"
	"strconv"
	"strings"
)

// block sums up the values of one column in some rows.
type block struct {
	n, nonzero      float64
	sum, mean, m2   float64 // m2 is the sum of squares about the mean
	least, greatest float64
	divisor         int64   // the greatest of the first few values, in grains
	grains          float64 // to a unit: a million, or more if the first value is tiny
}

func (b *block) add(x float64) {
	const few = 50
	if !isFinite(x) {
		return
	}
	if b.n == 0 {
		b.least, b.greatest = x, x
	}
	if x != 0 {
		b.nonzero++
	}
	step := x - b.mean
	b.n, b.sum, b.mean = b.n+1, b.sum+x, b.mean+step/(b.n+1)
	if b.m2 += step * (x - b.mean); x < b.least {
		b.least = x
	} else if x > b.greatest {
		b.greatest = x
	}
	if b.nonzero <= few {
		b.divide(x)
	}
}

// divide makes the divisor one of a further value too.
func (b *block) divide(x float64) {
	const million, tiny, most = 1e6, 1e-4, 1e18
	if b.grains == 0 && x != 0 {
		if b.grains = million; math.Abs(x) < tiny {
			b.grains *= math.Pow10(min(-int(math.Floor(math.Log10(math.Abs(x)))), 300))
		}
	}
	for rest := int64(math.Round(min(math.Abs(x)*b.grains, most))); rest != 0; {
		b.divisor, rest = rest, b.divisor%rest
	}
}

func isFinite(x float64) bool { return x-x == 0 }

func (b *block) size() float64 { return max(-b.least, b.greatest) }

// step returns the spacing of the values that the column could have.
func (b *block) step() float64 { return max(float64(b.divisor)/max(b.grains, 1), 1e-9*b.size()) }

func (b *block) sd() float64 { return math.Sqrt(b.m2 / (b.n - 1)) }

// statistic is something that a summary row may give.
type statistic struct {
	name string
	of   func(*block) float64 // nil for the sum

	// named says that data often equal it, so that it counts only in a row that is labelled.
	named bool
}

var statistics = []statistic{
	{name: "sum"},
	{name: "mean", of: func(b *block) float64 { return b.mean }},
	{name: "standard deviation", of: (*block).sd},
	{name: "standard deviation", of: func(b *block) float64 { return math.Sqrt(b.m2 / b.n) }},
	{name: "variance", of: func(b *block) float64 { return b.m2 / (b.n - 1) }},
	{name: "standard error", of: func(b *block) float64 { return b.sd() / math.Sqrt(b.n) }},
	{name: "least", of: func(b *block) float64 { return b.least }, named: true},
	{name: "greatest", of: func(b *block) float64 { return b.greatest }, named: true},
	{name: "number", of: func(b *block) float64 { return b.n }, named: true},
}

// surprise reports whether a value is that statistic of a block. If so, it also returns about how
// unlikely that is of a datum, as minus the log of the chance.
func (s statistic) surprise(b *block, x float64) (float64, bool) {
	if s.of == nil {
		return b.surpriseOfSum(x)
	}
	const most, mostForDistance = 12, 6
	step, miss := max(lastDigit(x), 1e-9*math.Abs(x)), math.Abs(x-s.of(b))
	if !(miss <= 0.5001*step) {
		return 0, false
	}
	if s.named || b.m2 == 0 || 10*step > math.Abs(x) && miss > step/20 { // so rough a match shows nothing
		return 0, true
	}
	with := *b
	if with.divide(x); miss <= 0.5001*with.step() { // x is as fine as the data, even if it ends in zeros
		step = with.step()
	}
	z := (x - b.mean) / b.sd()
	return min(max(math.Log(math.Sqrt(2*math.Pi)*b.sd()/step), 0), most) + min(z*z/2, mostForDistance), true
}

// surpriseOfSum has two parts: that a value is so far above the rest, and that it is then exactly their sum.
func (b *block) surpriseOfSum(x float64) (float64, bool) {
	const heaviest = 4 // the power at which the tail of the data is taken to fall
	step, slack := b.step(), 1e-9*math.Abs(x)
	if step < 1 { // the terms may have been rounded after they were added
		slack += step * math.Sqrt(b.n) / 2
	}
	if math.Abs(x-b.sum) > slack {
		return 0, false
	}
	if x = math.Abs(x); b.nonzero < 2 || x == 0 {
		return 0, true
	}
	return max(math.Log(x/(step+2*slack)), 0) + min(b.nonzero-1, heaviest)*max(math.Log(x/(b.size()+step)), 0), true
}

// lastDigit returns the place value of a number's last decimal, or 1 if it is whole.
func lastDigit(x float64) float64 {
	_, decimals, _ := strings.Cut(strconv.FormatFloat(x, 'f', -1, 64), ".")
	return math.Pow10(-len(decimals))
}
