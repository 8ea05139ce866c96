package mixed

import (
	"context"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/regress"
)

// spreadNames returns those of an effect's standard deviations, and then of its correlations.
func spreadNames(e regress.Effect) (names []string) {
	parts := e.Parts()
	for _, part := range parts {
		names = append(names, "sd_"+part)
	}
	for a, part := range parts {
		for b := range a {
			if b == 0 && e.Intercept {
				names = append(names, "cor_"+part)
			} else {
				names = append(names, "cor_"+strings.TrimSuffix(parts[b], "|"+e.Group)+"~"+part)
			}
		}
	}
	return names
}

// spreadsOf finds an effect's spreads among the inputs of a simulation, whose names have _ for any other mark.
func spreadsOf(e regress.Effect, inputs []core.Column) (spreads [][]float64, err error) {
	for _, name := range spreadNames(e) {
		name = regress.PlainName(name)
		j := slices.IndexFunc(inputs, func(c core.Column) bool { return c.Name == name && c.Numbers != nil })
		if j < 0 {
			return nil, core.Refuse("the effect %s needs the input %s; add it", e.Group, name)
		}
		spreads = append(spreads, inputs[j].Numbers)
	}
	return spreads, nil
}

// inputs gives a simulation each effect's spreads.
func (p *problem) inputs(_ context.Context, fit core.Estimates) (columns []core.Column, err error) {
	for _, e := range p.design.Effects {
		for _, name := range spreadNames(e) {
			columns = append(columns, fit.Constant(regress.PlainName(name), "random", fit.Parameters[name]))
		}
	}
	return columns, nil
}

// parameterNames lists the fixed effects, each effect's spread, and the error's.
func parameterNames(d *regress.Design) []string {
	names := d.Coefficients()
	for _, e := range d.Effects {
		names = append(names, spreadNames(e)...)
	}
	return append(names, "sd")
}

// checkEffects refuses those whose variance the data plainly cannot tell from another's.
func checkEffects(effects []regress.Effect, rows int, units float64) error {
	const remedy = "--set random or the formula"
	if effects == nil {
		return core.Refuse("the model has no random effect; add one, as in y ~ x + (1 | batch), or use --model linreg")
	}
	for i, e := range effects {
		same := slices.IndexFunc(effects[:i], func(other regress.Effect) bool {
			return e.Intercept && other.Intercept && slices.Equal(other.Index[:rows], e.Index[:rows])
		})
		switch {
		case e.Known == 1:
			return core.Refuse("the effect %s has only one level, so it cannot vary; leave it out of %s", e.Group, remedy)
		case float64(e.Known) == units:
			return core.Refuse("the effect %s has a level for each row, so it cannot be told from the error; leave it out of %s", e.Group, remedy)
		case same >= 0:
			return core.Refuse("the effects %s and %s group the rows alike, so they cannot be told apart; leave one out of %s", effects[same].Group, e.Group, remedy)
		}
	}
	return nil
}
