package figure

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
	"gonum.org/v1/plot"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/table"
	"github.com/fidhost/fidhost/plugins/binomial"
	"github.com/fidhost/fidhost/plugins/cauchyreg"
	"github.com/fidhost/fidhost/plugins/gamma"
	"github.com/fidhost/fidhost/plugins/intervalcensor"
	"github.com/fidhost/fidhost/plugins/mnm"
	"github.com/fidhost/fidhost/plugins/poisson"
)

func source(t *testing.T, model core.Model, csv string, change func(*host.Settings)) *host.Result {
	t.Helper()
	data, err := table.Read(strings.NewReader(csv), "f", table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	settings := host.Defaults()
	if settings.Traces, settings.Draws, settings.Detail = true, 2000, Detail(true); change != nil {
		change(&settings)
	}
	result, err := host.Fit(t.Context(), model, data, settings)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestAwkwardResultsAreDrawn(t *testing.T) {
	set := func(key, value string) func(*host.Settings) {
		return func(s *host.Settings) { s.Options = map[string]string{key: value} }
	}
	for name, s := range map[string]*host.Result{
		"no event":        source(t, intervalcensor.Model{}, "time,status\n1,0\n2,0\n", nil),
		"one point":       source(t, binomial.Model{}, "successes,trials\n1,5\n", func(s *host.Settings) { s.At = []float64{0.5} }),
		"mass at an end":  source(t, poisson.Model{}, "count\n0\n0\n", set("mixing", "none")),
		"two values":      source(t, gamma.Model{}, "x\n1e-30\n1e30\n", nil),
		"one side":        source(t, gamma.Model{}, "x\n1\n2\n4\n", func(s *host.Settings) { s.Side, s.Predict = host.Upper, true }),
		"no limits":       source(t, mnm.Model{}, "x,label\n1,\"a\x1b<&\"\n", set("kind", "classic")),
		"no G":            source(t, mnm.Model{}, "x\n"+strings.Join(strings.Fields("1 2 3 4 5 6 7 8 9"), "e3\n")+"e9\n", nil),
		"a wild response": source(t, cauchyreg.Model{}, "y,x\n1,1\n2.1,2\n2.9,3\n4.2,4\n5,5\n1e9,6\n", nil),
	} {
		t.Run(name, func(t *testing.T) {
			figures, err := All(t.Context(), s)
			if err != nil || len(figures) == 0 {
				t.Fatalf("got %d figures, %v", len(figures), err)
			}
			var svg bytes.Buffer
			if _, err := Write(&svg, SVG, Size{}, append(figures, Traces(s)...)...); err != nil || strings.Contains(svg.String(), "NaN") || strings.Contains(svg.String(), "Inf") {
				t.Fatalf("the image failed, or has a coordinate that is no number: %v", err)
			}
			for decoder := xml.NewDecoder(&svg); err == nil; {
				_, err = decoder.Token()
			}
			if !errors.Is(err, io.EOF) {
				t.Error(err)
			}
		})
	}
}

func TestAPDFNeedsNoTemporaryDirectory(t *testing.T) {
	figures, err := Main(t.Context(), source(t, gamma.Model{}, "x\n1\n2\n4\n", nil))
	if err != nil {
		t.Fatal(err)
	}
	there := t.TempDir()
	for dir, embeds := range map[string]bool{there: true, filepath.Join(there, "missing"): false} {
		t.Setenv("TMPDIR", dir)
		t.Setenv("TMP", dir) // as Windows calls it
		var pdf bytes.Buffer
		_, err := Write(&pdf, PDF, Size{}, figures...)
		if err != nil || !bytes.Contains(pdf.Bytes(), []byte("%%EOF")) || bytes.Contains(pdf.Bytes(), []byte("/FontFile")) != embeds {
			t.Errorf("in %s the PDF is not whole, or its having a font is not %v: %v", dir, embeds, err)
		}
	}
}

func TestPlottingPositionsAreKaplanAndMeiers(t *testing.T) {
	data := core.Data{Freq: []float64{1, 1, 1, 1}, Columns: []core.Column{
		{Name: "time", Numbers: []float64{1, 2, 3, 4}}, {Name: "status", Numbers: []float64{1, 0, 1, 1}},
	}}
	// F steps to 1/4, then by 3/8 twice.
	if x, p := positions(t.Context(), unitsOf(data)); !slices.Equal(x, []float64{1, 3, 4}) || !floats.EqualApprox(p, []float64{0.125, 0.4375, 0.8125}, 1e-6) {
		t.Errorf("got %v at %v", p, x)
	}
}

func TestTheDensityHoldsUpAtABoundary(t *testing.T) {
	draws := make([]float64, 4000)
	for i := range draws {
		draws[i] = distuv.Exponential{Rate: 1}.Quantile((float64(i) + 0.5) / 4000)
	}
	got := kernelDensity(draws, func(x float64) float64 { return x })([]float64{-0.1, 0.3, 2})
	if want := []float64{0, math.Exp(-0.3), math.Exp(-2)}; !floats.EqualApprox(got, want, 0.02) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// With the covariate at 0 the line is the intercept, so its band is the table's interval.
func TestTheBandOfALineMatchesTheTable(t *testing.T) {
	r := source(t, cauchyreg.Model{}, "y,x\n1,1\n2.1,2\n2.9,3\n4.2,4\n5,5\n6.3,6\n", nil)
	l := linearOf(r, r.Samples[0])
	lower, middle, upper := l.along(l.terms[0], []float64{0}, r.Settings)
	row, _ := r.Table("parameters")
	want := []float64{row.Numbers("lower")[0], row.Numbers("estimate")[0], row.Numbers("upper")[0]}
	if got := slices.Concat(lower, middle, upper); !floats.EqualApprox(got, want, 0.02) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestEveryRowWhoseLimitsLeaveOutZeroIsDrawn(t *testing.T) {
	csv := "x\n"
	for i := range 600 {
		csv += fmt.Sprintln(distuv.UnitNormal.Quantile((float64(i)+0.5)/600) + 7*float64(i%50/49))
	}
	r := source(t, mnm.Model{}, csv, nil)
	units, _ := r.Table("units")
	apart := where(units, func(i int) bool { return units.Numbers("lower")[i] > 0 || units.Numbers("upper")[i] < 0 }).Len()
	figures, err := Main(t.Context(), r)
	if err != nil || len(figures) != 2 || apart < 10 {
		t.Fatalf("got %d figures of %d such rows, %v", len(figures), apart, err)
	}
	if drawn := len(figures[1].panels[0].X.Tick.Marker.Ticks(0, 1)); drawn != apart {
		t.Errorf("%d rows are drawn, of %d", drawn, apart)
	}
}

func TestJapaneseIsDrawnFromAnInstalledFont(t *testing.T) {
	if !slices.ContainsFunc(fontFiles(), func(path string) bool { return fontWith('語', path) != nil }) && os.Getenv("CI") == "" {
		t.Skip("this test needs a Japanese font, such as IPAex Gothic")
	}
	var images [2]bytes.Buffer
	for i, title := range []string{"日本語", "語本日"} {
		warnings, err := Write(&images[i], PNG, Size{Width: 200}, Figure{Title: title, panels: []*plot.Plot{newPanel("x", "y")}})
		if warnings != nil || err != nil {
			t.Fatal(warnings, err)
		}
	}
	if bytes.Equal(images[0].Bytes(), images[1].Bytes()) {
		t.Error("two titles look the same")
	}
}
