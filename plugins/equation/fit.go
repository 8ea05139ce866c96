package equation

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/plugins/equation/internal/search"
	"github.com/fidhost/fidhost/plugins/equation/internal/squares"
	"github.com/fidhost/fidhost/plugins/equation/internal/tape"
)

// mostSearched is how many points the first search reads.
const mostSearched = 500

// find checks that the sample can be fitted, and finds its modes.
func (s *sample) find(ctx context.Context, options core.Options) (*search.Fit, error) {
	given, err := s.start(options)
	if err != nil {
		return nil, err
	}
	some := s.points(mostSearched)
	roles := s.sortOut(squares.NewSearch(squares.Roles{Positive: s.positive, Given: given}, some))
	first := squares.NewSearch(roles, some)
	if err := s.checkDefined(first); err != nil {
		return nil, err
	}
	if err := first.Run(ctx, s.law.heavy); err != nil {
		return nil, err
	}
	if err := s.checkIdentified(first); err != nil {
		return nil, err
	}
	fit, err := search.Find(ctx, s.problem(roles), first)
	if err != nil {
		return nil, s.explain(err)
	}
	return fit, s.checkMonotone(fit.Chart.Centre)
}

// start reads that option.
func (m *model) start(options core.Options) (map[int]float64, error) {
	named, err := assignments("start", options)
	given := map[int]float64{}
	for _, name := range slices.Sorted(maps.Keys(named)) {
		j := slices.Index(m.parameters, name)
		if j < 0 {
			return nil, core.Refuse("--set start: %s is not one of the parameters, which are: %s", name, list(m.parameters))
		}
		given[j] = named[name]
	}
	return given, err
}

// explain turns the failure of a search into a refusal.
func (s *sample) explain(err error) error {
	miss, isImpossible := errors.AsType[*search.ImpossibleError](err)
	switch {
	case errors.Is(err, search.ErrExact):
		return core.Refuse("the equation fits the data exactly, so their noise cannot be estimated; " +
			"if they were rounded, say how with --set resolution, or else use fewer parameters")
	case errors.Is(err, search.ErrUndefined):
		return core.Refuse("no parameters were found at which the equation is defined in every row; give some with --set start=NAME=VALUE,...")
	case !isImpossible:
		return err
	}
	if err := s.checkMonotone(miss.Theta); err != nil && s.inverse == tape.None {
		return err
	}
	return core.RefuseRow(s.row[miss.Point], "no parameters were found at which the equation can give this value (%g) with the others; "+
		"check the row, the equation and any rules, or give --set start", s.response[miss.Point])
}

// remarks returns the notes and the warnings of a fit.
func (m *model) remarks(fit *search.Fit) (notes, warnings []string) {
	const mostRivals = 2
	if rules := fit.Symmetries.Rules(m.parameters); rules != nil {
		notes = append(notes, "some terms can swap places or change sign and give the same fit; this is the one with "+list(rules))
	}
	if fit.Aliased {
		notes = append(notes, "waves of higher frequency pass through the same points; this is the lowest frequency that was found")
	}
	if fit.Endless {
		notes = append(notes, "the likelihood rises without end where a value meets the edge of its range or loses its noise, so best_fit is only a likely point short of that; the limits do not use it")
	}
	var rivals []string
	for _, theta := range fit.Rivals[:min(len(fit.Rivals), mostRivals)] {
		rivals = append(rivals, m.describe(theta))
	}
	if rivals != nil {
		warnings = append(warnings, fmt.Sprintf("quite other parameters fit about as well as the best (%s), and the limits cover them all; "+
			"if you can rule some out, do so with --set where", strings.Join(rivals, "; or ")))
	}
	return notes, warnings
}

func (m *model) describe(theta []float64) string {
	var parts []string
	for j, name := range m.parameters {
		parts = append(parts, fmt.Sprintf("%s = %.3g", name, theta[j]))
	}
	return strings.Join(parts, ", ")
}

func list(names []string) string {
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:len(names)-1], ", ") + " and " + names[len(names)-1]
}
