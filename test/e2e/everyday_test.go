package e2e

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/test/internal/rig"
)

var runEveryday = flag.Bool("everyday", false, "run the studies of the defaults in full, and rewrite their tables")

// knownMisses are the scenarios and targets that docs/validation.md lists as falling short.
var knownMisses = []string{
	"mnm, a tenth apart, sd",
}

// verdict is how one target of an everyday study did, over the replicates that were fitted.
type verdict struct {
	Scenario, Target              string
	N, Replicates, Failed, Warned float64
	Level, Coverage, Below, Above float64
	Error                         float64 `json:"coverage_se"`
	Length                        any     `json:"median_length"`
}

func (v verdict) fitted() float64 { return v.Replicates - v.Failed }

// share turns one of all the replicates into one of those that were fitted.
func (v verdict) share(ofAll float64) float64 { return math.Abs(ofAll) * v.Replicates / v.fitted() }

// holds reports whether a 95% interval misses at most 7%, or each side of a 90% one at most 8%.
// It allows two and a half Monte Carlo errors, since there are about a thousand targets.
func (v verdict) holds() bool {
	missed, allowed := 1-v.share(v.Coverage), 1-v.Level+0.02
	if v.Level == 0.9 && !strings.HasSuffix(v.Target, "band") {
		missed, allowed = v.share(max(v.Below, v.Above)), 0.08
	}
	se := math.Sqrt(allowed * (1 - allowed) / v.fitted())
	if v.Target == "units" || v.Target == "curve" { // an average over the rows
		se = v.Error
	}
	return missed <= allowed+2.5*se
}

func (v verdict) String() string {
	switch {
	case v.holds():
		return "holds"
	case v.Warned >= 0.9*v.fitted():
		return "warns"
	}
	return "misses"
}

// eachEverydayStudy runs them, with the arguments that more gives for each file.
func eachEverydayStudy(t *testing.T, more func(stem string) []string, use func(t *testing.T, stem, title string, rows []verdict)) {
	files, err := filepath.Glob("../../studies/everyday/*.yaml")
	if err != nil || len(files) == 0 {
		t.Fatalf("found no studies: %v", err)
	}
	for _, file := range files {
		stem := strings.TrimSuffix(file, ".yaml")
		t.Run(filepath.Base(stem), func(t *testing.T) {
			output, _ := rig.Command(t, append([]string{"study", file, "--format=json"}, more(stem)...)...).Output() // some samples are refused
			var report struct {
				Title    string
				Warnings []string
				Tables   struct{ Study []verdict }
			}
			if err := json.Unmarshal(output, &report); err != nil {
				t.Fatal(err)
			}
			if i := slices.IndexFunc(report.Warnings, func(w string) bool { return strings.Contains(w, " failed: ") }); i >= 0 {
				t.Error(report.Warnings[i])
			}
			use(t, stem, report.Title, report.Tables.Study)
		})
	}
}

func TestEveryday(t *testing.T) {
	if !*runEveryday {
		t.Skip("this takes over an hour; run it with make everyday")
	}
	eachEverydayStudy(t, func(stem string) []string { return []string{"--work", stem + ".work"} }, func(t *testing.T, stem, title string, rows []verdict) {
		name := filepath.Base(stem)
		page := fmt.Sprintf("# %s\n\n`make everyday` writes this from %.0f replicates of [%s.yaml](%[3]s.yaml). [Validation](../../docs/validation.md#the-defaults) explains it.\n\n", title, rows[0].Replicates, name) +
			"| scenario | n | target | level % | covers % | below % | above % | median length | warned % | refused | verdict |\n|" + strings.Repeat("---|", 11) + "\n"
		for _, v := range rows {
			length := fmt.Sprint(v.Length)
			if x, ok := v.Length.(float64); ok {
				length = fmt.Sprintf("%.3g", x)
			}
			page += fmt.Sprintf("| %s | %.0f | %s | %.0f | %.1f | %.1f | %.1f | %s | %.0f | %.0f | %s |\n", v.Scenario, v.N, v.Target, 100*v.Level,
				100*v.share(v.Coverage), 100*v.share(v.Below), 100*v.share(v.Above), length, 100*v.Warned/v.fitted(), v.Failed, v)
			if v.String() == "misses" && !slices.Contains(knownMisses, name+", "+v.Scenario+", "+v.Target) {
				t.Errorf("%s, n = %.0f, %s: it covers %.3f, and seldom warns", v.Scenario, v.N, v.Target, v.share(v.Coverage))
			}
		}
		if err := os.WriteFile(stem+".md", []byte(page), 0o600); err != nil {
			t.Fatal(err)
		}
	})
}

// Two replicates of each must have the targets of the saved table, and mostly cover them.
func TestSlowASliceOfEachEverydayStudy(t *testing.T) {
	slow(t)
	var covered, targets float64
	eachEverydayStudy(t, func(string) []string { return []string{"--replicates=2", "--work", t.TempDir()} }, func(t *testing.T, stem, _ string, rows []verdict) {
		page, err := os.ReadFile(stem + ".md")
		for _, v := range rows {
			if covered, targets = covered+v.Coverage, targets+1; !strings.Contains(string(page), fmt.Sprintf("| %s | %.0f | %s |", v.Scenario, v.N, v.Target)) {
				t.Fatalf("the saved table lacks %s, %s; run make everyday (%v)", v.Scenario, v.Target, err)
			}
		}
	})
	if covered < 0.9*targets {
		t.Errorf("the limits cover %.2f of the targets", covered/targets)
	}
}
