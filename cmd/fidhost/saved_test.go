package main_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/cmd/internal/builtin"
	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
)

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

// brief returns the settings of a short run that keeps its fit.
func brief() host.Settings {
	s := host.Defaults()
	s.Chains, s.Draws, s.KeepFit = 1, 100, true
	return s
}

func isRefitted(r *host.Result) bool {
	return slices.ContainsFunc(r.Notes, func(note string) bool { return strings.Contains(note, "fitted again") })
}

// With a fixed number of draws, a question has one answer whether it is asked of the data or of their saved fit.
func TestASavedFitAnswersAsANewOneWould(t *testing.T) {
	questions := map[string]func(*host.Settings){
		"none":       func(*host.Settings) {},
		"level":      func(s *host.Settings) { s.Level, s.Side = 0.8, host.Upper },
		"at":         func(s *host.Settings) { s.At = []float64{0.4} },
		"quantile":   func(s *host.Settings) { s.Quantiles = []float64{0.3} },
		"prediction": func(s *host.Settings) { s.Predict = true },
		"units":      func(s *host.Settings) { s.Units = true },
	}
	for name, model := range builtin.Models {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var file bytes.Buffer
			must(0, must(host.Fit(t.Context(), model, nil, brief()))(t).Fitted.Write(&file))(t)
			saved := must(host.ReadFitted(&file, name))(t)
			for question, put := range questions {
				s := brief()
				put(&s)
				want, refusal := host.Fit(t.Context(), model, nil, s)
				s.Progress = func(_, _ int64) { t.Errorf("%s: it sampled again", question) }
				got, err := saved.Ask(t.Context(), model, s)
				if fmt.Sprint(err) != fmt.Sprint(refusal) {
					t.Errorf("%s: the saved fit says %v, and a new one %v", question, err, refusal)
				} else if err == nil && fmt.Sprint(got.Tables, got.Notes, got.Warnings) != fmt.Sprint(want.Tables, want.Notes, want.Warnings) {
					t.Errorf("%s: the saved fit gives\n%v %q\nand a new one\n%v %q", question, got.Tables, got.Notes, want.Tables, want.Notes)
				}
			}
		})
	}
}

// A stored fit holds both its tables and its draws of θ, so today's readers must find the one in the
// other. A model that changes what θ means must change its version, and is then fitted again.
// The file of a new model is written by the first run, and is never to be replaced.
func TestStoredFitsKeepTheirMeaning(t *testing.T) {
	for name, model := range builtin.Models {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := "testdata/fits/" + name + ".fit.gz"
			stored, err := os.ReadFile(path)
			if errors.Is(err, fs.ErrNotExist) {
				store(t, model, path)
				t.Fatalf("wrote %s; commit it", path)
			}
			saved := must(host.ReadFitted(must(gzip.NewReader(bytes.NewReader(stored)))(t), path))(t)
			s := saved.Settings()
			then := must(saved.Ask(t.Context(), model, s))(t)
			s.Traces = true // which are read off θ
			now := must(saved.Ask(t.Context(), model, s))(t)
			if isRefitted(now) {
				return
			}
			for _, want := range then.Tables {
				got, _ := now.Table(want.Name)
				for _, column := range []string{"estimate", "lower", "upper"} {
					if !floats.EqualFunc(got.Numbers(column), want.Numbers(column), isClose) {
						t.Errorf("%s, %s: the draws give %v, and gave %v", want.Name, column, got.Numbers(column), want.Numbers(column))
					}
				}
			}
		})
	}
}

// isClose allows for processors that round differently.
func isClose(a, b float64) bool {
	return a == b || math.IsNaN(a) && math.IsNaN(b) || math.Abs(a-b) <= 1e-4*math.Abs(b)+1e-9
}

func store(t *testing.T, model core.Model, path string) {
	t.Helper()
	var file bytes.Buffer
	packed := gzip.NewWriter(&file)
	must(0, must(host.Fit(t.Context(), model, nil, brief()))(t).Fitted.Write(packed))(t)
	must(0, errors.Join(packed.Close(), os.WriteFile(path, file.Bytes(), 0o644)))(t)
}

func TestAnyDamageToASavedFitIsRefused(t *testing.T) {
	var file bytes.Buffer
	must(0, must(host.Fit(t.Context(), builtin.Models["gamma"], nil, brief()))(t).Fitted.Write(&file))(t)
	for i := range file.Len() {
		changed := bytes.Clone(file.Bytes())
		changed[i] ^= 1 << (i % 8)
		for _, damaged := range [][]byte{changed, file.Bytes()[:i]} {
			_, err := host.ReadFitted(bytes.NewReader(damaged), "a.fit")
			if _, ok := errors.AsType[*core.InputError](err); !ok {
				t.Fatalf("at byte %d: got %v", i, err)
			}
		}
	}
}
