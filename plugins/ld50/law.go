package ld50

import (
	"math"
	"slices"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/censor"
	"github.com/fidhost/fidhost/core/polygon"
)

// scales are those on which the curve is a line: the law of Z, and the dose or its logarithm.
type scales struct {
	law polygon.Law
	log bool
}

// response is the share that respond where the line is at z: P(Z ≤ z).
func (s scales) response(z float64) float64 { return math.Exp(s.law.LogTail(z, false)) }

// height inverts response. The line reaches it at the dose to which that share respond.
func (s scales) height(share float64) float64 { return s.law.Quantile(math.Log(share), false) }

// rows is the inverse set: the lines that pass above the error of each subject that responded, and
// below that of each that did not.
func (a *assay) rows() (rows []censor.Row) {
	for _, dose := range a.doses {
		x, responded := a.toLine(dose), a.successes[dose]
		rows = append(rows,
			censor.Row{Interval: censor.Interval{Left: math.Inf(-1), Right: x}, Freq: responded},
			censor.Row{Interval: censor.Interval{Left: x, Right: math.Inf(1)}, Freq: a.trials[dose] - responded})
	}
	return slices.DeleteFunc(rows, func(r censor.Row) bool { return r.Freq == 0 })
}

func (s scales) toLine(dose float64) float64 {
	if s.log {
		return math.Log(dose)
	}
	return dose
}

func (s scales) toDose(x float64) float64 {
	if s.log {
		return math.Exp(x)
	}
	return x
}

func scalesOf(options core.Options) scales {
	s := scales{polygon.Logistic{}, options.Texts["dose"] == "log"}
	if options.Texts["link"] == "probit" {
		s.law = polygon.Normal{}
	}
	return s
}
