package e2e

import (
	"math"
	"testing"

	"github.com/fidhost/fidhost/test/internal/rig"
)

func TestNPMLEIsKaplanMeiersEstimate(t *testing.T) {
	got := rig.Fit(t, "--model intervalcensor --set curve=survival --at 9,13,18,23,31,34,48",
		rig.Write(t, "time,status\n9,1\n13,1\n13,0\n18,1\n23,1\n28,0\n31,1\n34,1\n45,0\n48,1\n161,0\n"))
	want := 1.0
	for i, atRisk := range []float64{11, 10, 8, 7, 5, 4, 2} {
		if want *= 1 - 1/atRisk; math.Abs(got.Number(t, "survival", i, "npmle")-want) > 1e-9 {
			t.Errorf("row %d: got %v, want %g", i, got.Tables["survival"][i], want)
		}
	}
}
