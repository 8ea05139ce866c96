package cauchyreg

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
		conform.Case{CSV: "y,freq\n1.2,1\n2.9,2\n3.1,1\n4.4,1\n2.2,1", Set: map[string]string{"norm": "2"}},
		conform.Case{CSV: "y,x,g\n1.2,1,a\n2.9,2,b\n3.1,3,a\n5.4,4,b\n4.7,5,a\n7.9,6,b\n7.2,7,a\n8.3,8,b\n2,0.5,b"})
}

func TestTheExampleIsSimulatedAsItSays(t *testing.T) {
	rng, want := core.Seed{1}.Derive("example").Rand(), "x,y\n"
	for i := range 30 {
		x := float64(i) / 10
		want += fmt.Sprintf("%g,%.2f\n", x, 1+2*x+0.5*cauchy.Quantile(rng.Float64()))
	}
	if strings.ReplaceAll(example, "\r", "") != want {
		t.Errorf("example.csv should hold:\n%s", want)
	}
}
