package host

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/chains"
	"github.com/fidhost/fidhost/host/internal/summary"
)

// judge records how a run went, and warns where its draws cannot bear the result.
func (f *fitting) judge() {
	if f.run == nil || !f.needsDraws() {
		return
	}
	r, run := f.Result, f.run
	worst, s := run.Worst(), r.Settings
	ess := worst.ESS()
	disagree, imprecise := worst.RHat > chains.MaxRHat, ess < s.ESS
	r.Sampling = &Sampling{
		Chains: run.Chains, Sweeps: run.Sweeps, Warmup: run.Warmup(), Thin: run.Thin(), Draws: run.Draws(),
		ESS: ess, RHat: worst.RHat, Converged: !disagree && !imprecise,
	}

	remedy := "raise --draws, or leave it out to sample until the result is precise"
	if s.Draws == 0 {
		remedy = fmt.Sprintf("the run stopped at its cap of %d sweeps; a higher --ess raises the cap, and --draws sets any length", chains.MaxSweeps(s.ESS))
	}
	if effective := run.Effective; effective > 0 && effective < 2*s.ESS {
		remedy = fmt.Sprintf("the weighted sample of method %s is worth %.0f draws, so make it larger with the options of fidhost models %s, or use another method", r.Method, effective, r.Model.Name)
	}
	if disagree {
		r.warn("the chains disagree (R-hat %.3f, above %g), so the limits may be wrong; %s", worst.RHat, chains.MaxRHat, remedy)
	}
	if imprecise {
		r.warn("the least precise quantity has %.0f effective draws, short of the %g asked for; %s", math.Floor(ess), s.ESS, remedy)
	}

	// A limit is an order statistic, and is too near the centre when few draws lie beyond it.
	const enough = 5
	if tail := s.tail(); r.Sampling.Converged && ess*tail < enough && f.restsOnDraws() {
		r.warn("only about %.1f effective draws lie beyond each limit at level %g, so the limits are rough; use --ess %.0f or more",
			ess*tail, s.Level, 2*enough/tail)
	}
}

// warnOfReach points out parameters whose limits lie far out in a heavy tail.
func (r *Result) warnOfReach(t core.Table, intervals []summary.Interval, group string) {
	const heavy = 10
	var names []string
	for i, v := range intervals {
		if t.Name == "parameters" && !t.Probability && v.Reach > heavy && v.Estimate != 0 && v.Lower != 0 && v.Lower != -1 && v.Upper != 1 { // those are an atom, and ends of a range
			names = append(names, t.Key.Texts[i])
		}
	}
	if names != nil {
		r.warn("%sthe data barely bound %s: a limit lies far out in a heavy tail, and is rough. Quantiles within the range of the data are usually better determined",
			prefix(group), strings.Join(names, ", "))
	}
}

func (r *Result) soundAlarms(t core.Table, intervals []summary.Interval, group string) {
	for _, alarm := range t.Alarms {
		if i := slices.Index(t.Key.Texts, alarm.Of); i >= 0 && intervals[i].Lower < alarm.Below {
			r.warn("%s%s", prefix(group), alarm.Warning)
		}
	}
}

func (r *Result) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}
