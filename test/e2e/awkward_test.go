package e2e

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/test/internal/rig"
)

var awkwardSamples = flag.Int("awkward", 0, "fit every model to this many samples of every kind of awkward data, and not just to a few kinds")

const (
	quickQuirks = 2               // for each use of a model, in the ordinary run
	stall       = 2 * time.Minute // a fit takes about a second
)

// A subtest is named MODEL/USE/QUIRK/SAMPLE, and its data follow from that name alone.
func TestAwkwardData(t *testing.T) {
	for _, model := range builtInModels(t) {
		t.Run(model, func(t *testing.T) {
			if len(uses[model]) == 0 {
				t.Fatal("this model has no generator of awkward data; add one to uses")
			}
			for _, u := range uses[model] {
				t.Run(u.name, func(t *testing.T) { tryQuirks(t, model, u) })
			}
		})
	}
}

func builtInModels(t *testing.T) (models []string) {
	list, err := rig.Command(t, "models").Output()
	if err != nil || len(list) == 0 {
		t.Fatalf("found no models: %v", err)
	}
	for line := range strings.Lines(string(list)) {
		models = append(models, strings.Fields(line)[0])
	}
	return models
}

func tryQuirks(t *testing.T, model string, u use) {
	chosen := slices.Clone(quirks)
	if *awkwardSamples == 0 {
		core.Seed{}.Derive(t.Name()).Rand().Shuffle(len(chosen), func(i, j int) { chosen[i], chosen[j] = chosen[j], chosen[i] })
		chosen = chosen[:quickQuirks]
	}
	for _, q := range chosen {
		for i := range max(*awkwardSamples, 1) {
			t.Run(fmt.Sprint(q.name, "/", i), func(t *testing.T) {
				csv := u.csv(q, core.Seed{}.Derive(t.Name()).Rand())
				args := append([]string{"--model", model, "--data", "-"}, strings.Fields(u.flags)...)
				if err := fitAwkward(t, args, csv, q.name == ordinary); err != nil {
					t.Errorf("%v\nfidhost '%s' <<END\n%sEND", err, strings.Join(args, "' '"), csv)
				}
			})
		}
	}
}

// leak matches what no message to a user may hold.
var leak = regexp.MustCompile(`NaN|%!|panic`)

// fitAwkward returns what is wrong with the outcome. It logs refusals and warnings, for a reader to judge.
func fitAwkward(t *testing.T, args []string, csv string, mustFit bool) error {
	var stdout, stderr strings.Builder
	cmd := rig.Command(t, append(args, "--format=json")...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(csv), &stdout, &stderr
	if err := cmd.Start(); err != nil {
		return err
	}
	timer := time.AfterFunc(stall, func() { _ = cmd.Process.Kill() }) // it may just have ended
	err := cmd.Wait()
	switch {
	case !timer.Stop():
		return fmt.Errorf("no result in %v", stall)
	case leak.MatchString(stderr.String()):
		return errors.New(stderr.String())
	case cmd.ProcessState.ExitCode() == rig.ExitBadInput && !mustFit && stderr.Len() > 0:
		t.Logf("refused: %s", &stderr)
		return nil
	case err != nil:
		return fmt.Errorf("%w: %s", err, &stderr)
	}
	var result rig.Outcome
	if err := json.Unmarshal([]byte(stdout.String()), &result); err != nil {
		return err
	}
	for _, warning := range result.Warnings {
		t.Logf("warned: %s", warning)
	}
	if slices.Contains(args, classicMeans) {
		result.Tables["units"] = nil
	}
	return checkLimits(result)
}

// checkLimits wants every interval to be in order. Only with a warning may one be undefined, or
// may that of a parameter or a new value have no width.
func checkLimits(result rig.Outcome) error {
	if len(result.Tables) == 0 {
		return errors.New("the result has no table")
	}
	for name, table := range result.Tables {
		for _, row := range table {
			if _, isInterval := row["lower"]; !isInterval {
				continue
			}
			lower, estimate, upper := cell(row["lower"]), cell(row["estimate"]), cell(row["upper"])
			undefined := math.IsNaN(lower) || math.IsNaN(estimate) || math.IsNaN(upper)
			point := lower == upper && (name == "parameters" || name == "prediction")
			switch {
			case lower > estimate || estimate > upper || lower > upper:
				return fmt.Errorf("the limits are out of order in %s: %v", name, row)
			case (undefined || point) && len(result.Warnings) == 0:
				return fmt.Errorf("with no warning, the limits are undefined or equal in %s: %v", name, row)
			}
		}
	}
	return nil
}

// cell reads a number of the JSON, where infinity is text. Null is NaN.
func cell(value any) float64 {
	x, err := strconv.ParseFloat(fmt.Sprint(value), 64)
	if err != nil {
		return math.NaN()
	}
	return x
}
