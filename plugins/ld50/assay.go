package ld50

import (
	"fmt"
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
)

// assay is the data, with the rows of one dose added up.
type assay struct {
	scales
	all, doses        []float64 // ascending; the second lacks the controls of a log scale
	trials, successes map[float64]float64
	subjects          float64

	notes, warnings []string
}

// counts returns the subjects of each row, and those that responded, from any of the layouts.
func counts(data core.Data) (trials, successes []float64) {
	trials, successes = data.Numbers("trials"), data.Numbers("successes")
	switch {
	case successes == nil:
		return slices.Repeat([]float64{1}, len(data.Freq)), data.Numbers("response")
	case trials == nil:
		return floats.AddTo(make([]float64, len(successes)), successes, data.Numbers("failures")), successes
	}
	return trials, successes
}

func newAssay(data core.Data, s scales) (*assay, error) {
	trials, successes := counts(data)
	a := &assay{scales: s, trials: map[float64]float64{}, successes: map[float64]float64{}, subjects: data.Total(trials)}
	for i, dose := range data.Numbers("dose") {
		switch failures := data.Numbers("failures"); {
		case successes[i] > trials[i]:
			return nil, core.RefuseRow(i, "successes (%.0f) exceeds trials (%.0f); are the two columns swapped? Use --col successes=NAME", successes[i], trials[i])
		case trials[i] == 0:
			return nil, core.RefuseRow(i, "trials is 0, so the row says nothing; remove it")
		case s.log && dose < 0:
			return nil, core.RefuseRow(i, "the dose %g has no logarithm; if the doses are logarithms already, leave out --set dose=log", dose)
		case failures != nil && successes[i]+failures[i] != trials[i] && a.warnings == nil:
			a.warnings = []string{fmt.Sprintf("at the dose %g, successes and failures add up to %.0f and trials is %.0f; trials was used", dose, successes[i]+failures[i], trials[i])}
		}
		a.trials[dose] += data.Freq[i] * trials[i]
		a.successes[dose] += data.Freq[i] * successes[i]
	}
	a.all = slices.Sorted(maps.Keys(a.trials))
	if a.doses = a.all; s.log && a.all[0] == 0 && len(a.all) > 1 {
		a.doses, a.notes = a.all[1:], []string{fmt.Sprintf("none of the %.0f controls responded, so every response was put down to the dose", a.trials[0])}
	}
	if a.hasNatural() {
		a.notes = []string{fmt.Sprintf("%.0f of the %.0f controls responded, so the parameter control is the share that respond with no dose, and the effective doses are for the other subjects", a.successes[0], a.trials[0])}
	}
	switch {
	case s.toLine(a.doses[0]) == s.toLine(a.doses[len(a.doses)-1]):
		return nil, core.Refuse("there is only the dose %g, and a curve needs two; for the response at one, use --model binomial --set mixing=none", a.doses[0])
	case a.subjects > mostSubjects:
		return nil, core.Refuse("the trials add up to %g, and the most is %g; check that column", a.subjects, mostSubjects)
	}
	return a, nil
}

// hasNatural reports whether some subjects respond with no dose, which a line in its logarithm cannot give.
func (a *assay) hasNatural() bool { return a.log && a.successes[0] > 0 }

// mostSubjects keeps the log likelihood's rounding far below 1.
const mostSubjects = 1e10
