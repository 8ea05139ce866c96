package figure

import (
	"fmt"
	"testing"

	"github.com/fidhost/fidhost/cmd/internal/builtin"
	"github.com/fidhost/fidhost/host"
)

func TestTheDetailComesFromTheSameSweepsAndChangesNoResult(t *testing.T) {
	for name, model := range builtin.Models {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var texts [2]string
			var r *host.Result
			for i, detail := range []func(*host.Result) host.Detail{nil, Detail(true)} {
				settings, sweeps := host.Defaults(), 0
				settings.Threads, settings.Chains, settings.Draws, settings.Traces, settings.Detail = 1, 1, 200, true, detail
				settings.Progress = func(done, _ int64) { sweeps = int(done) }
				var err error
				if r, err = host.Fit(t.Context(), model, nil, settings); err != nil {
					t.Fatal(err)
				}
				texts[i] = fmt.Sprint(r.Tables, r.Notes, r.Warnings, sweeps)
			}
			if texts[0] != texts[1] {
				t.Errorf("with the detail:\n%s\nwithout:\n%s", texts[1], texts[0])
			}
			if coarse, ok := curveOf(r); ok && coarse.Numbers("row") == nil {
				if fine, _ := curveOf(r.Detailed); fine.Len() <= coarse.Len() {
					t.Errorf("the curve has %d points, and its detail %d", coarse.Len(), fine.Len())
				}
			}
		})
	}
}
