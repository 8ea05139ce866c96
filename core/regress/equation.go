package regress

import (
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
)

// Inputs returns those of a regression's equation, with σ under the given name.
func Inputs(scale string) []core.Role {
	return []core.Role{
		{Name: "intercept", Kind: core.Real, Optional: true, Help: "0 if absent"},
		{Name: scale, Kind: core.Positive, Help: "the spread of the errors"},
		{Name: "predictors", Kind: core.Covariates, Optional: true, Help: "each covariate X, and its coefficient as beta_X; 0 if absent"},
	}
}

// Mean returns Xβ for each row of such inputs, and the columns of X.
func Mean(in core.Inputs) (mean []float64, covariates []core.Column, err error) {
	for row := range in.Freq {
		mean = append(mean, in.Or("intercept", row, 0))
	}
	all := in.Covariates("predictors")
	for _, c := range all {
		name, isCoefficient := strings.CutPrefix(c.Name, "beta_")
		if !isCoefficient {
			covariates = append(covariates, c)
			continue
		}
		j := slices.IndexFunc(all, func(c core.Column) bool { return c.Name == name })
		if j < 0 || all[j].Numbers == nil || c.Numbers == nil {
			return nil, nil, core.Refuse("%s is the coefficient of a numeric covariate %s, which is not given; add it", c.Name, name)
		}
		for row, beta := range c.Numbers {
			mean[row] += beta * all[j].Numbers[row]
		}
	}
	return mean, covariates, nil
}

// Generate is Y = Xβ + σU, for [Inputs].
func Generate(in core.Inputs, errors Errors, scale string) ([]core.Column, error) {
	mean, covariates, err := Mean(in)
	if err != nil {
		return nil, err
	}
	sigma := in.Numbers(scale)
	return append(covariates, in.Each("y", func(row int, u float64) float64 { return mean[row] + sigma[row]*errors.Quantile(u) })), nil
}
