// Package judge is the last stage of a fit. It says how the sampling went, and warns where the draws
// or the limits cannot bear the result.
package judge

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host/internal/answer"
	"github.com/fidhost/fidhost/host/internal/bind"
	"github.com/fidhost/fidhost/host/internal/chains"
)

// Verdict is what there is to say of an answer.
type Verdict struct {
	Sampling        *Sampling // nil if no table needs draws
	Notes, Warnings []string
}

// Sampling describes the chains, as host.Sampling does.
type Sampling struct {
	Chains, Sweeps, Warmup, Thin, Draws int
	ESS, RHat                           float64
	Converged                           bool
}

// Judge judges an answer, and the run behind it, which had some settings. The model's name is for a remedy.
func Judge(model string, plans *bind.Plans, run *chains.Run, settings chains.Settings, a answer.Answer) (v Verdict) {
	for _, finding := range a.Findings {
		v.warnOfReach(finding)
		v.soundAlarms(finding)
	}
	if run != nil && plans.NeedDraws() {
		v.judgeRun(model, plans, run, settings)
	}
	v.explainGuard(plans, a.Tables)
	v.explainUnreached(plans, a.Tables)
	return v
}

func (v *Verdict) warn(format string, args ...any) {
	v.Warnings = append(v.Warnings, fmt.Sprintf(format, args...))
}

func (v *Verdict) judgeRun(model string, plans *bind.Plans, run *chains.Run, s chains.Settings) {
	worst := run.Worst()
	ess := worst.ESS()
	disagree, imprecise := worst.RHat > chains.MaxRHat, ess < s.ESS
	v.Sampling = &Sampling{
		Chains: run.Chains, Sweeps: run.Sweeps, Warmup: run.Warmup, Thin: run.Stride, Draws: run.Draws(),
		ESS: ess, RHat: worst.RHat, Converged: !disagree && !imprecise,
	}

	remedy := "raise --draws, or leave it out to sample until the result is precise"
	if s.Draws == 0 {
		remedy = fmt.Sprintf("the run stopped at its cap of %d sweeps; a higher --ess raises the cap, and --draws sets any length", chains.MaxSweeps(s.ESS))
	}
	if effective := run.Effective; effective > 0 && effective < 2*s.ESS {
		remedy = fmt.Sprintf("the weighted sample of method %s is worth %.0f draws, so make it larger with the options of fidhost models %s, or use another method", plans.Method, effective, model)
	}
	if disagree {
		v.warn("the chains disagree (R-hat %.3f, above %g), so the limits may be wrong; %s", worst.RHat, chains.MaxRHat, remedy)
	}
	if imprecise {
		v.warn("the least precise quantity has %.0f effective draws, short of the %g asked for; %s", math.Floor(ess), s.ESS, remedy)
	}

	// A limit is an order statistic, and is too near the centre when few draws lie beyond it.
	const enough = 5
	if tail := plans.Tail; v.Sampling.Converged && ess*tail < enough && plans.RestOnDraws() {
		v.warn("only about %.1f effective draws lie beyond each limit at level %g, so the limits are rough; use --ess %.0f or more",
			ess*tail, plans.Level, 2*enough/tail)
	}
}

// warnOfReach points out parameters whose limits lie far out in a heavy tail.
func (v *Verdict) warnOfReach(f answer.Finding) {
	const heavy = 10
	if f.Table.Kind != core.ParameterTable || f.Table.Probability {
		return
	}
	var names []string
	for i, interval := range f.Intervals {
		isAtom, isAtAnEnd := interval.Estimate == 0, interval.Lower == 0 || interval.Lower == -1 || interval.Upper == 1
		isOpen := f.Table.Guard.Lower != nil && math.IsInf(f.Table.Guard.Upper[i]-f.Table.Guard.Lower[i], 0) // which the model has said
		if interval.Reach > heavy && !isAtom && !isAtAnEnd && !isOpen {
			names = append(names, f.Table.Key.Texts[i])
		}
	}
	if names != nil {
		v.warn("%sthe data barely bound %s: a limit lies far out in a heavy tail, and is rough. Quantiles within the range of the data are usually better determined",
			bind.Prefix(f.Group), strings.Join(names, ", "))
	}
}

func (v *Verdict) soundAlarms(f answer.Finding) {
	for _, alarm := range f.Table.Alarms {
		if i := slices.Index(f.Table.Key.Texts, alarm.Of); i >= 0 && f.Intervals[i].Lower < alarm.Below {
			v.warn("%s%s", bind.Prefix(f.Group), alarm.Warning)
		}
	}
}

// explainGuard says what the published limits assume, if any are much narrower than the guarded ones.
func (v *Verdict) explainGuard(plans *bind.Plans, tables []answer.Table) {
	const much = 2.0 / 3
	for _, planned := range plans.Parts[0].Tables {
		i := slices.IndexFunc(tables, func(t answer.Table) bool { return t.Name == planned.Name })
		if i < 0 || planned.Guard.Assumes == "" {
			continue
		}
		t := core.Data{Columns: tables[i].Columns}
		for i, lower := range t.Numbers("lower_fiducial") {
			if published, guarded := t.Numbers("upper_fiducial")[i]-lower, t.Numbers("upper")[i]-t.Numbers("lower")[i]; published < much*guarded {
				v.Notes = append(v.Notes, "the published fiducial limits are much narrower here, because they assume that "+planned.Guard.Assumes+"; the limits shown do not")
				return
			}
		}
	}
}

// explainUnreached says what an infinite estimate of a quantile means.
func (v *Verdict) explainUnreached(plans *bind.Plans, tables []answer.Table) {
	if plans.Method == core.Guarded && slices.ContainsFunc(tables, func(t answer.Table) bool {
		return t.Kind == core.QuantileTable && slices.Contains(core.Data{Columns: t.Columns}.Numbers("estimate"), math.Inf(1))
	}) {
		v.Notes = append(v.Notes, "an estimate of Inf is a quantile that the data do not reach; they bound it from below only")
	}
}
