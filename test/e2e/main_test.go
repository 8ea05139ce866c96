package e2e

import (
	"flag"
	"os"
	"testing"

	"github.com/fidhost/fidhost/test/internal/rig"
)

func TestMain(m *testing.M) {
	if len(os.Args) == 3 && os.Args[1] == "act" {
		act(os.Args[2])
		return
	}
	rig.Run(m, "...")
}

var runSlow = flag.Bool("slow", false, "also run the tests that package the programs or repeat the studies")

// slow starts each test named TestSlow..., which take minutes together. CI runs them in a step of their own.
func slow(t *testing.T) {
	t.Helper()
	if !*runSlow {
		t.Skip("this takes a while; run it with make slow")
	}
}
