package mixed

import (
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
)

func TestConformance(t *testing.T) {
	const crossed = "a,b,y\n1,1,3\n1,1,4\n1,2,6\n2,1,5\n2,2,9\n2,2,7\n3,1,1\n3,2,4\n3,2,5\n"
	set := map[string]string{"random": "a,b,a:b"}
	conformtest.Run(t, Model{}, conform.Case{CSV: crossed, Set: set}, conform.Case{CSV: crossed, Set: set, Edition: core.LatestEdition}, conform.Case{Edition: core.LatestEdition})
}

func TestTheResolutionFollowsTheDigits(t *testing.T) {
	for want, values := range map[float64][]float64{0.01: {1.5, -2.25, 0}, 1: {1545, 1440}, 100: {200, 1000}, 0.1: {0.1 + 0.2}} {
		if got := lastDigit(values); got != want {
			t.Errorf("%v: got %v, want %v", values, got, want)
		}
	}
}
