package mixed

import (
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
)

func TestConformance(t *testing.T) {
	const crossed = "a,b,y\n1,1,3\n1,1,4\n1,2,6\n2,1,5\n2,2,9\n2,2,7\n3,1,1\n3,2,4\n3,2,5\n"
	set := map[string]string{"random": "a,b,a:b"}
	// The example is left to the default method, since a hundred fits by smc take a minute. Its study measures that one.
	for _, c := range []conform.Case{{CSV: crossed, Set: set}, {CSV: crossed, Set: set, Edition: core.LatestEdition}, {Edition: core.LatestEdition}} {
		for finding := range conform.Check(t.Context(), Model{}, c) {
			if finding.Err != nil {
				t.Errorf("%+v: %s: %v", c, finding.Check, finding.Err)
			}
		}
	}
}

func TestTheResolutionFollowsTheDigits(t *testing.T) {
	for want, values := range map[float64][]float64{0.01: {1.5, -2.25, 0}, 1: {1545, 1440}, 100: {200, 1000}, 0.1: {0.1 + 0.2}} {
		if got := lastDigit(values); got != want {
			t.Errorf("%v: got %v, want %v", values, got, want)
		}
	}
}
