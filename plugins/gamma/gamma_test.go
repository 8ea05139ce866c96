package gamma

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/conform"
	"github.com/fidhost/fidhost/core/conform/conformtest"
)

func TestConforms(t *testing.T) {
	conformtest.Run(t, Model{},
		conform.Case{CSV: example, Set: map[string]string{"norm": "2"}},
		conform.Case{CSV: "x,freq\n1e-30,1\n1e-9,2\n0.02,1\n3,5"},
		conform.Case{CSV: "x\n2.461\n2.502\n2.488\n2.53\n2.475"},
		conform.Case{CSV: "left,right\n0,1\n1.5,1.5\n2,2\n7,7\n3,Inf"})
}

func TestTheExampleIsSimulatedAsItSays(t *testing.T) {
	rng, want := core.Seed{1}.Derive("example").Rand(), "x\n"
	for range 30 {
		want += fmt.Sprintf("%.2f\n", 2*(rng.ExpFloat64()+rng.ExpFloat64()))
	}
	if strings.ReplaceAll(example, "\r", "") != want {
		t.Errorf("example.csv should hold:\n%s", want)
	}
}
