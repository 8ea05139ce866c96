package diagnose

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// splitChains is a transform of the draws, with each chain cut in two.
type splitChains struct {
	values []float64 // the halves, end to end
	length int       // of one half

	// These are set by centre.
	means           []float64
	within, between float64 // the mean of the halves' variances, and the variance of their means
	constant        bool
}

func (s *splitChains) reset(halves, length int) {
	s.values, s.length = slices.Grow(s.values[:0], halves*length)[:halves*length], length
}

// centre subtracts each half's mean, and measures the variances.
func (s *splitChains) centre() {
	s.constant = !slices.ContainsFunc(s.values, func(x float64) bool { return x != s.values[0] })
	s.means = s.means[:0]
	for half := range slices.Chunk(s.values, s.length) {
		mean := stat.Mean(half, nil)
		floats.AddConst(-mean, half)
		s.means = append(s.means, mean)
	}
	n := float64(s.length)
	s.within, s.between = s.autocovariance(0)*n/(n-1), stat.Variance(s.means, nil)
}

// variance estimates the variance of the target, from above until the chains mix.
func (s *splitChains) variance() float64 {
	n := float64(s.length)
	return s.within*(n-1)/n + s.between
}

func (s *splitChains) rHat() float64 {
	if s.constant {
		return math.NaN()
	}
	return math.Sqrt(s.variance() / s.within)
}

// ess sums autocorrelations in pairs for as long as they are positive, and holds
// the pairs non-increasing: Geyer's initial monotone sequence.
func (s *splitChains) ess() float64 {
	// A chain that mixes needs few lags, and then a Fourier transform costs more.
	const directLags = 200
	if s.constant {
		return math.NaN()
	}
	var all []float64
	rho := func(lag int) float64 {
		if lag < directLags {
			return 1 - (s.within-s.autocovariance(lag))/s.variance()
		}
		if all == nil {
			all = s.autocovariances()
		}
		return 1 - (s.within-all[lag])/s.variance()
	}

	time, ceiling := -1.0, math.Inf(1)
	even, pair := 1.0, 1+rho(1)
	for lag := 0; lag < s.length-5 && pair > 0; {
		ceiling = min(ceiling, pair)
		time += 2 * ceiling
		lag += 2
		even = rho(lag)
		pair = even + rho(lag+1)
	}
	if even > 0 || pair >= 0 {
		time += even
	}
	n := float64(len(s.values))
	return n / max(time, 1/math.Log10(n))
}

// autocovariance returns the mean over the halves at one lag.
func (s *splitChains) autocovariance(lag int) float64 {
	sum := 0.0
	for half := range slices.Chunk(s.values, s.length) {
		sum += floats.Dot(half[:s.length-lag], half[lag:])
	}
	return sum / float64(len(s.values))
}

// autocovariances returns the same for every lag.
func (s *splitChains) autocovariances() []float64 {
	size := 1
	for size < 2*s.length {
		size *= 2
	}
	fft, padded := fourier.NewFFT(size), make([]float64, size)
	spectrum, power := make([]complex128, size/2+1), make([]complex128, size/2+1)
	for half := range slices.Chunk(s.values, s.length) {
		copy(padded, half)
		for i, c := range fft.Coefficients(spectrum, padded) {
			power[i] += complex(real(c)*real(c)+imag(c)*imag(c), 0)
		}
	}
	sums := fft.Sequence(padded, power)[:s.length]
	floats.Scale(1/(float64(size)*float64(len(s.values))), sums)
	return sums
}
