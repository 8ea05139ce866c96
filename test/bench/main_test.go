package bench

import (
	"flag"
	"testing"

	"github.com/fidhost/fidhost/test/internal/rig"
)

// The tests here hold the engines to the baselines, and need only a few plugins.
func TestMain(m *testing.M) {
	if flag.Parse(); flag.Lookup("test.bench").Value.String() != "" {
		rig.Run(m, "...")
	} else {
		rig.Run(m, "binomial", "cauchyreg", "intervalcensor", "ld50", "poisson")
	}
}
