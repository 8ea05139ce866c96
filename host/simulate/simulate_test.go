package simulate

import (
	"slices"
	"testing"

	"github.com/fidhost/fidhost/core"
)

func TestNotesNameOnlyWhatMayBeMisspelt(t *testing.T) {
	inputs := []core.Role{{Name: "predictors", Kind: core.Covariates, Optional: true}}
	equation := core.Option{Name: "equation", Kind: core.Text, Equation: true, Default: "y = a*x + sd*normal"}
	for _, c := range []struct {
		options      []core.Option
		inputs, want []string
	}{
		{nil, []string{"x1=row", "beta_x1=2"}, []string{"x1 was taken for one of the predictors"}},
		{[]core.Option{equation}, []string{"x=row", "a=2", "sd=1"}, nil},
		{[]core.Option{equation}, []string{"x=row", "a=2", "sd=1", "ennd=9"}, []string{"the input ennd is not a name in the equation; check its spelling"}},
	} {
		s, err := New(core.Description{Name: "m", Options: c.options, Inputs: inputs}, Design{Rows: 3, Inputs: c.inputs})
		if err != nil {
			t.Fatal(err)
		}
		if got := s.Notes(); !slices.Equal(got, c.want) {
			t.Errorf("inputs %q: got the notes %q, want %q", c.inputs, got, c.want)
		}
	}
}
