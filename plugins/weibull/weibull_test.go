package weibull

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
)

func TestConforms(t *testing.T) {
	conformtest.Run(t, Model{},
		conform.Case{CSV: example, Set: map[string]string{"norm": "2"}},
		conform.Case{CSV: example, Set: map[string]string{"location": "5"}},
		conform.Case{CSV: example, Set: map[string]string{"location": "-1000", "norm": "2"}},
		conform.Case{CSV: "x,freq\n210,3\n260,1\n340,2\n480,1"},
		conform.Case{CSV: "left,right\n0,1\n1.5,1.5\n2,2\n4,4\n7,7\n3,Inf"})
}

func TestTheExampleIsSimulatedAsItSays(t *testing.T) {
	rng, want := core.Seed{1}.Derive("example").Rand(), "x\n"
	for range 30 {
		want += fmt.Sprintf("%.1f\n", 20+50*math.Pow(rng.ExpFloat64(), 1/1.5))
	}
	if strings.ReplaceAll(example, "\r", "") != want {
		t.Errorf("example.csv should hold:\n%s", want)
	}
}
