package e2e

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/fidhost/fidhost/test/internal/rig"
)

// Each limit of a method must sit, among the default's draws, within five of the
// standard errors that the two effective sizes imply.
func TestTheThreeEnginesAgree(t *testing.T) {
	for name, c := range map[string]struct{ flags, csv string }{
		"gamma":              {"--model gamma", "x\n0.4\n1.1\n2.9\n0.2\n1.7\n5.3"},
		"gamma, censored":    {"--model gamma", "left,right,freq\n0,0.5,3\n0.8,0.8,2\n1.9,1.9,1\n3.2,3.2,1\n4,Inf,1"},
		"weibull":            {"--model weibull", "x\n210\n260\n340\n480\n225\n301\n277"},
		"weibull, censored":  {"--model weibull --set location=0", "time,status\n34,1\n51,1\n63,1\n80,0\n88,1\n100,0"},
		"cauchyreg, rounded": {"--model cauchyreg", "x,y\n1,2\n2,4\n3,6\n4,7\n5,11\n6,30\n7,13\n8,17"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			const size = 50_000
			path := rig.Write(t, c.csv)
			want := rig.Draws(t, c.flags+fmt.Sprint(" --ess ", size), path)
			for _, method := range []string{"nonintrusive", "intrusive"} {
				got := rig.Fit(t, c.flags+" --ess 2000 --method "+method, path)
				for row, cells := range got.Tables["parameters"] {
					sorted := slices.Sorted(slices.Values(want[cells["name"].(string)]))
					for column, p := range map[string]float64{"lower": 0.025, "estimate": 0.5, "upper": 0.975} {
						share := stat.CDF(got.Number(t, "parameters", row, column), stat.Empirical, sorted, nil)
						if math.Abs(share-p) > 5*math.Sqrt(p*(1-p)*(1/got.Number(t, "parameters", row, "ess")+1.0/size)) {
							t.Errorf("%s: the %s of %s is at %.4f of the default's draws", method, column, cells["name"], share)
						}
					}
				}
			}
		})
	}
}

func TestThreadsChangeNoEngine(t *testing.T) {
	for _, flags := range []string{
		"--model gamma --at 1:9:5", "--model cauchyreg --method nonintrusive", "--model cauchyreg --method intrusive", "--model wavelet", "--model mixed", "--model mixed --method smc",
	} {
		if one, many := rig.Fit(t, flags, "--threads=1"), rig.Fit(t, flags, "--threads=3"); !reflect.DeepEqual(one.Tables, many.Tables) {
			t.Errorf("%s: three threads gave %v, and one gave %v", flags, many.Tables, one.Tables)
		}
	}
}
