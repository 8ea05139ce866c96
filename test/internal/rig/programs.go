// Package rig builds the programs, and runs them for the end-to-end tests and the benchmarks.
package rig

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"
)

// The exit statuses that scripts depend on.
const (
	ExitSuccess = iota
	ExitFailure
	ExitBadInput
	ExitImprecise
)

// Bin is the directory of the programs under test.
var Bin string

// Run builds the host and some plugins, named as in a pattern of packages, and runs the tests.
func Run(m *testing.M, plugins ...string) {
	var err error
	if Bin, err = os.MkdirTemp("", "fidhost-test"); err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(Bin)
	args := []string{"build", "-ldflags=-s", "-o", Bin, "../../cmd/fidhost"}
	for _, name := range plugins {
		args = append(args, strings.TrimSuffix("../../plugins/"+name, "/...")+"/...")
	}
	if output, err := exec.Command("go", args...).CombinedOutput(); err != nil {
		log.Panicf("building the programs: %v\n%s", err, output)
	}
	m.Run()
}

// noteSources tells Go's test cache, which watches what a test looks at, what the programs were built from.
var noteSources = sync.OnceFunc(func() {
	for _, top := range []string{"cmd", "core", "host", "internal", "plugins"} {
		_ = filepath.WalkDir(filepath.Join("../..", top), func(path string, _ fs.DirEntry, _ error) error {
			_, err := os.Stat(path)
			return err
		})
	}
})

// Command returns fidhost, out of reach of the user's own config and plugins.
func Command(t testing.TB, args ...string) *exec.Cmd {
	t.Helper()
	noteSources()
	cmd := exec.CommandContext(t.Context(), filepath.Join(Bin, "fidhost"), args...)
	for _, variable := range os.Environ() {
		if !strings.HasPrefix(variable, "FIDHOST_") {
			cmd.Env = append(cmd.Env, variable)
		}
	}
	cmd.Env = append(cmd.Env, "FIDHOST_CONFIG="+os.DevNull, "PATH=")
	return cmd
}

// Outcome is what a fit printed as JSON, and what it cost.
type Outcome struct {
	Method   string
	Sampling struct{ Sweeps, Chains, ESS float64 }
	Tables   map[string][]map[string]any
	Warnings []string

	Seconds float64          `json:"-"`
	State   *os.ProcessState `json:"-"`
}

// Fit runs fidhost, which must succeed. The flags are split at spaces.
func Fit(t testing.TB, flags string, more ...string) Outcome {
	t.Helper()
	return Finish(t, Command(t, append(strings.Fields(flags), more...)...), ExitSuccess)
}

// Finish runs a command, which may also end with the status tolerated.
func Finish(t testing.TB, cmd *exec.Cmd, tolerated int) (o Outcome) {
	t.Helper()
	var stderr strings.Builder
	cmd.Args, cmd.Stderr = append(cmd.Args, "--format=json"), &stderr
	start := time.Now()
	stdout, err := cmd.Output()
	o.Seconds, o.State = time.Since(start).Seconds(), cmd.ProcessState
	if err != nil && o.State.ExitCode() != tolerated {
		t.Fatalf("%s: %v\n%s", cmd.Args[1:], err, &stderr)
	}
	if err := json.Unmarshal(stdout, &o); err != nil {
		t.Fatal(err)
	}
	return o
}

// Number returns a cell of a table.
func (o Outcome) Number(t testing.TB, table string, row int, column string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(fmt.Sprint(o.Tables[table][row][column]), 64)
	if err != nil {
		t.Fatalf("%s, row %d, %s: %v", table, row, column, err)
	}
	return x
}

// Draws fits, and returns the saved draws by name.
func Draws(t testing.TB, flags string, more ...string) map[string][]float64 {
	t.Helper()
	path := Write(t, "")
	Fit(t, flags, append(more, "--save-draws", path)...)
	return ReadColumns(t, path)
}
