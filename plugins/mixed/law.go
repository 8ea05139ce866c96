package mixed

import (
	"context"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/grid"
	"github.com/fidhost/fidhost/core/regress"
	"github.com/fidhost/fidhost/internal/small"
)

// Generate implements [core.Equation]: Xβ, plus each random effect, plus σU.
func (Model) Generate(_ context.Context, in core.Inputs) ([]core.Column, error) {
	options := core.Options{Texts: maps.Clone(in.Options.Texts)}
	if _, given := options.Texts["formula"]; !given {
		options.Texts["predictors"] = "" // only the effects are wanted
	}
	all := in.Columns
	in.Columns = slices.DeleteFunc(slices.Clone(all), func(c core.Column) bool { return strings.HasPrefix(c.Name, "sd_") || strings.HasPrefix(c.Name, "cor_") })
	design, err := regress.NewDesign(in.Data, "predictors", options)
	if err != nil {
		return nil, err
	}
	y, covariates, err := regress.Mean(in)
	if err != nil {
		return nil, err
	}
	rng := in.Seed.Rand()
	for _, e := range design.Effects {
		spreads, err := spreadsOf(e, all)
		if err != nil {
			return nil, err
		}
		z := make([]float64, e.Known*len(e.Parts()))
		for i := range z {
			z[i] = rng.NormFloat64()
		}
		if err := addEffect(y, e, spreads, z); err != nil {
			return nil, err
		}
	}
	for row, sd := range in.Numbers("sd") {
		y[row] = grid.Nearest(y[row]+sd*rng.NormFloat64(), in.Options.Numbers["resolution"])
	}
	response, err := regress.Respond(in, y)
	return slices.Concat(covariates, in.Covariates("random"), []core.Column{response}), err
}

// addEffect adds ZₖΛₖUₖ to y, from its spreads in each row and from independent normals for each level.
func addEffect(y []float64, e regress.Effect, spreads [][]float64, z []float64) error {
	n, columns := len(e.Parts()), e.Columns
	if e.Intercept {
		columns = slices.Insert(slices.Clone(columns), 0, slices.Repeat([]float64{1}, len(y)))
	}
	var root small.Cholesky
	correlations := make([]float64, n)
	for row, level := range e.Index {
		root.Reset()
		for a := range n {
			for b := range a {
				correlations[b] = spreads[n+a*(a-1)/2+b][row]
			}
			if correlations[a] = 1; !(root.Add(correlations) >= 0) {
				return core.Refuse("the correlations of the effect %s are not possible; give them between -1 and 1", e.Group)
			}
			y[row] += columns[a][row] * spreads[a][row] * floats.Dot(root.Row(a), z[level*n:][:a+1])
		}
	}
	return nil
}
