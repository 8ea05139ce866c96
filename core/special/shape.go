package special

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// The functions in this file take a gamma variate by its logarithm, since for a
// small shape the variate itself underflows.

// leastLog is the log x below which only the first term of the series matters, and x
// is near underflow.
const leastLog = -600

// LogGammaPDF returns the log density of log X at logX, for X ~ Gamma(shape, 1).
func LogGammaPDF(shape, logX float64) float64 {
	w := logX - math.Log(shape)
	return math.Log(shape)/2 - logRoot2Pi - stirling(shape) - shape*ExpRemainder(w)
}

// ExpRemainder returns exp(w) - 1 - w, to full precision near 0.
func ExpRemainder(w float64) float64 {
	if math.Abs(w) < 0.01 {
		return w * w * (1.0/2 + w*(1.0/6+w*(1.0/24+w*(1.0/120+w*(1.0/720+w/5040)))))
	}
	return math.Expm1(w) - w
}

// LogGammaTails is [GammaTails] at exp(logX).
func LogGammaTails(shape, logX float64) (lower, upper float64) {
	if logX < leastLog && shape > 0 {
		lgamma, _ := math.Lgamma(shape + 1)
		return math.Exp(shape*logX - lgamma), -math.Expm1(shape*logX - lgamma)
	}
	return GammaTails(shape, math.Exp(logX))
}

// LogGammaQuantile is the log of [GammaQuantile].
func LogGammaQuantile(shape, p float64) float64 {
	lgamma, _ := math.Lgamma(shape + 1)
	if logX := (math.Log(p) + lgamma) / shape; logX < leastLog {
		return logX
	}
	return math.Log(GammaQuantile(shape, p))
}

// GammaShift gives how a quantile of Gamma(shape, 1) moves with the shape. It keeps
// what all quantiles share. The zero value is ready for Reset.
type GammaShift struct {
	shape, logShape float64
	terms           []shiftTerm
}

type shiftTerm struct{ reciprocal, digamma float64 } // 1/(shape+k) and ψ(shape+k+1)

// largeShape is the shape from which two terms of an expansion are good to about 1e-7.
const largeShape = 200

// Reset sets the shape.
func (g *GammaShift) Reset(shape float64) {
	g.shape, g.logShape, g.terms = shape, math.Log(shape), g.terms[:0]
	if shape < largeShape {
		g.terms = append(g.terms, shiftTerm{1 / shape, digamma(shape + 1)})
	}
}

// digamma is ψ(x) for x ≥ 1. gonum's is good to 1e-11 only, and the series below magnifies that.
func digamma(x float64) float64 {
	const precise = 30
	sum := 0.0
	for ; x < precise; x++ {
		sum -= 1 / x
	}
	return sum + mathext.Digamma(x)
}

// At returns ∂ log(x/shape) / ∂ log shape with P(X ≤ x) held fixed. The caller
// gives both x and its logarithm.
func (g *GammaShift) At(x, logX float64) float64 {
	switch {
	case g.shape >= largeShape:
		return g.byExpansion(logX - g.logShape)
	case x > g.shape+4*math.Sqrt(g.shape)+8:
		return g.shape*g.byFraction(x, logX) - 1
	}
	// Differentiating the series for P gives Σ tₖ (ψ(shape+k+1) - log x), where
	// tₖ = xᵏ / (shape (shape+1) ... (shape+k)).
	var sum, weighted float64
	for k, t := 0, 1.0; ; k++ {
		if k == len(g.terms) {
			reciprocal := 1 / (g.shape + float64(k))
			g.terms = append(g.terms, shiftTerm{reciprocal, g.terms[k-1].digamma + reciprocal})
		}
		term := g.terms[k]
		share := t * term.reciprocal
		sum, weighted, t = sum+share, weighted+share*term.digamma, t*(term.reciprocal*x)
		if !(share > 1e-11) && k > 0 {
			return g.shape*(weighted-sum*logX) - 1
		}
	}
}

// byFraction is for the upper tail, where the series cancels. There 1 - P is the
// density times x·r, with r Legendre's continued fraction, which is differentiated
// term by term.
func (g *GammaShift) byFraction(x, logX float64) float64 {
	const depth = 30
	a := g.shape
	d, slope := x+2*depth+1-a, -1.0
	for k := float64(depth); k >= 1; k-- {
		ratio := k * (k - a) / d
		d, slope = x+2*k-1-a-ratio, -1+(k+ratio*slope)/d
	}
	return (logX-g.terms[0].digamma+1/a)/d - slope/(d*d)
}

// byExpansion differentiates Temme's inversion, η = η₀ + log(η/(λ-1))/(η·shape), where
// λ = exp(w), η²/2 = λ - 1 - w, and η₀ is a normal quantile over √shape.
func (g *GammaShift) byExpansion(w float64) float64 {
	eta := math.Copysign(math.Sqrt(2*ExpRemainder(w)), w)
	if math.Abs(w) < 1e-4 {
		return -(1 - eta/3) * (eta + (-1.0/3+eta/18)/g.shape) / 2
	}
	ratio := eta / math.Expm1(w)
	return -ratio * (eta + (1-math.Exp(w)*ratio*ratio)/eta/g.shape) / 2
}
