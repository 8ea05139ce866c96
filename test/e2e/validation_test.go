package e2e

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/test/internal/rig"
)

// studyFiles returns the studies of the published methods.
func studyFiles(t *testing.T) []string {
	t.Helper()
	files, err := filepath.Glob("../../studies/*.yaml")
	if err != nil || len(files) == 0 {
		t.Fatalf("found no studies: %v", err)
	}
	return files
}

// savedLengths returns the median lengths in the table beside a study file, by scenario, n and target.
func savedLengths(t *testing.T, file string) map[string]float64 {
	t.Helper()
	path := strings.TrimSuffix(file, ".yaml") + ".md"
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	lengths, rows := map[string]float64{}, 0
	for line := range strings.Lines(string(page)) {
		if cells := strings.Split(line, " | "); len(cells) == 10 && cells[1] != "n" {
			rows++
			if length, err := strconv.ParseFloat(strings.Fields(cells[7])[0], 64); err == nil {
				lengths[fmt.Sprintln(cells[0][2:], cells[1], cells[2])] = length
			}
		}
	}
	if rows == 0 || !strings.Contains(string(page), "fidhost study studies/"+filepath.Base(file)) {
		t.Fatalf("%s lacks the study's table or its command", path)
	}
	return lengths
}

func TestEachStudyHasItsTable(t *testing.T) {
	for _, file := range studyFiles(t) {
		t.Run(filepath.Base(file), func(t *testing.T) { t.Log(len(savedLengths(t, file)), "lengths") })
	}
}

// A few replicates of every study must cover, and be about as long as its table says. Halving the
// intervals would move the mean log ratio by 0.69.
func TestSlowASliceOfEachStudy(t *testing.T) {
	slow(t)
	plugins := t.TempDir()
	if output, err := exec.Command("go", "-C", "../../examples/uniform", "build", "-o", plugins).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for _, file := range studyFiles(t) {
		name := strings.TrimSuffix(filepath.Base(file), ".yaml")
		t.Run(name, func(t *testing.T) {
			lengths := savedLengths(t, file)
			replicates := min(max(120/max(len(lengths), 1), 3), 30)
			cmd := rig.Command(t, "study", file, "--work", t.TempDir(), "--format=json", fmt.Sprint("--replicates=", replicates))
			cmd.Env = append(cmd.Env, "FIDHOST_PLUGIN_DIRS="+plugins)
			output, _ := cmd.Output() // a study may have failed replicates, which count as misses
			var o rig.Outcome
			if err := json.Unmarshal(output, &o); err != nil {
				t.Fatal(err)
			}
			var shortfall, covers, logRatio, measured float64
			for _, row := range o.Tables["study"] {
				if coverage, ok := row["coverage"].(float64); ok && row["median_length"] != nil {
					shortfall, covers = shortfall+row["level"].(float64)-coverage, covers+1
				}
				want, listed := lengths[fmt.Sprintln(row["scenario"], row["n"], row["target"])]
				if got, ok := row["median_length"].(float64); ok && listed && !math.IsInf(want, 0) {
					logRatio, measured = logRatio+math.Log(got/want), measured+1
				}
			}
			if covers > 0 && (shortfall/covers > 0.12 || !(math.Abs(logRatio/measured) < 0.35)) || len(o.Tables["study"]) == 0 {
				t.Errorf("coverage is %.2f short of the level, and lengths are %.2f times those of studies/%s.md", shortfall/covers, math.Exp(logRatio/measured), name)
			}
		})
	}
}
