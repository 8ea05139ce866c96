// Package reference reads, for tests, answers that an independent convex solver confirmed.
package reference

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"testing"
)

// Case is a data set with its answers. Lists follow X, which ascends.
type Case struct {
	X         []float64 `json:"x_sorted"`
	BLeast    Number    `json:"B_unconstrained_min"`
	BMin      Number    `json:"B_min"`
	Quantiles []struct {
		P float64
		Number
	} `json:"B_quantiles"`
	FitMean List                        `json:"mpe_posterior_mean"`
	Slack   struct{ Lower, Upper List } `json:"slack_0_01"`

	// Threshold is the b of the region that the next five describe.
	Threshold     float64 `json:"threshold_b"`
	EndLower      List    `json:"interval95_lower"`
	EndUpper      List    `json:"interval95_upper"`
	MeanLower     List    `json:"posterior_mean_lower_at_b"`
	MeanUpper     List    `json:"posterior_mean_upper_at_b"`
	MostPriorMean Number  `json:"max_prior_mean_at_b"`

	Classic struct {
		BMin      Number `json:"B_min"`
		Means     List   `json:"theta_sorted"`
		Estimates List
	}
}

// Number is an answer and its tolerance.
type Number struct {
	Value     float64
	Tolerance float64 `json:"abs_tol"`
}

// Check compares a result with the answer.
func (n Number) Check(t *testing.T, name string, got float64) {
	t.Helper()
	if !(math.Abs(got-n.Value) <= n.Tolerance) {
		t.Errorf("%s: got %.10g, want %.10g ± %g", name, got, n.Value, n.Tolerance)
	}
}

// List is an answer for each value, and their tolerance.
type List struct {
	Value     []float64
	Tolerance float64 `json:"abs_tol"`
}

// Check compares results with the answers.
func (l List) Check(t *testing.T, name string, got []float64) {
	t.Helper()
	if len(got) != len(l.Value) {
		t.Fatalf("%s: got %d values, want %d", name, len(got), len(l.Value))
	}
	for i, want := range l.Value {
		Number{want, l.Tolerance}.Check(t, name, got[i])
	}
}

// Each runs a test on every case. Without the file it skips, unless the variable CI is set.
func Each(t *testing.T, test func(*testing.T, Case)) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(os.Getenv("FIDHOST_TEST_DATA"), "..", "reference", "many-means.json"))
	if err != nil && os.Getenv("CI") == "" {
		t.Skip("this test needs reference/many-means.json beside the folder that FIDHOST_TEST_DATA names")
	}
	var file struct{ Cases map[string]Case }
	if err == nil {
		err = json.Unmarshal(text, &file)
	}
	if err != nil || len(file.Cases) == 0 {
		t.Fatalf("found no reference cases: %v", err)
	}
	for name, c := range file.Cases {
		t.Run(name, func(t *testing.T) { test(t, c) })
	}
}
