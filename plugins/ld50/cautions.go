package ld50

import (
	"context"
	"fmt"
	"math"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/polygon"
	"github.com/fidhost/fidhost/core/special"
)

// cautions is given the share of draws in which the curve rises.
func (a *assay) cautions(rising float64) []string {
	firstYes, lastYes := a.extent(true)
	firstNo, lastNo := a.extent(false)
	switch {
	case firstYes > lastYes || firstNo > lastNo:
		return []string{"all the subjects responded alike, so the data do not say where the effective doses lie, and the slope is unbounded; read only the conservative limits of the curve"}
	case lastNo <= firstYes || lastYes <= firstNo:
		return []string{"the responses are separated: they go from none to all with at most one dose between, so the slope is unbounded. Read the conservative limits of the effective doses; more doses in that range would narrow them"}
	case rising > 0.025 && rising < 0.975:
		return []string{"the response shows no clear trend with the dose, so the effective doses may lie anywhere; read their conservative limits"}
	}
	return nil
}

// extent returns the least and greatest dose at which some subject did, or did not, respond.
func (a *assay) extent(responded bool) (least, greatest float64) {
	least, greatest = math.Inf(1), math.Inf(-1)
	for _, dose := range a.doses {
		if responded && a.successes[dose] > 0 || !responded && a.successes[dose] < a.trials[dose] {
			least, greatest = min(least, dose), max(greatest, dose)
		}
	}
	return least, greatest
}

func shareRising(ctx context.Context, sampler *polygon.Sampler, seed core.Seed) (share float64, err error) {
	const draws, unanimous = 400, 200
	chain, err := sampler.Start(ctx, seed)
	for i := 0; i < draws && err == nil; i++ {
		var p polygon.Polygon
		if p, err = chain.Next(ctx); err == nil && p[0].Slope > 0 {
			share += 1.0 / draws
		}
		if rose := math.Round(share * draws); i+1 == unanimous && (rose == 0 || rose == unanimous) {
			return rose / unanimous, err
		}
	}
	return share, err
}

// misfit warns if the other scale of dose fits much better, or else if the curve plainly misses the responses.
func (a *assay) misfit() []string {
	const better, rare, leastGroup = 6, 0.005, 5
	own := a.likelihood(a.log)
	deviance, z := own.best()
	if a.all[0] >= 0 && len(a.doses) > 2 {
		// On the log scale a c fits the controls at no cost, which is worth about 2.
		other := a.likelihood(!a.log)
		if least, theirs := other.best(); deviance-least > better+2*float64(len(theirs)-len(z)) {
			advice := map[bool]string{true: "leave out --set dose=log", false: "add --set dose=log"}[a.log]
			return []string{fmt.Sprintf("a line on the other scale of dose fits these responses much better (deviance %.1f, against %.1f), so the effective doses may be wrong; %s", least, deviance, advice)}
		}
	}
	freedom := float64(len(a.doses) - 2)
	if _, p := special.GammaTails(max(freedom, 1)/2, deviance/2); freedom > 0 && p < rare && a.subjects >= leastGroup*float64(len(a.all)) {
		return []string{fmt.Sprintf("the responses stray from the curve more than chance allows (deviance %.1f on %.0f degrees of freedom), so the limits may be too narrow; "+
			"look at --plot for a wrong shape, or for groups that differ in more than their dose", deviance, freedom)}
	}
	return nil
}
