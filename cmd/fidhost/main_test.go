package main

import (
	"encoding/csv"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

// bin is the directory of the programs under test.
var bin string

func TestMain(m *testing.M) {
	if len(os.Args) == 3 && os.Args[1] == "act" {
		act(os.Args[2])
		return
	}
	var err error
	if bin, err = os.MkdirTemp("", "fidhost-test"); err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(bin)
	if output, err := exec.Command("go", "build", "-o", bin, ".", "../../plugins/...").CombinedOutput(); err != nil {
		log.Panicf("building the programs: %v\n%s", err, output)
	}
	m.Run()
}

// command returns fidhost, out of reach of the user's own config and plugins.
func command(t testing.TB, args ...string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), filepath.Join(bin, "fidhost"), args...)
	for _, variable := range os.Environ() {
		if !strings.HasPrefix(variable, "FIDHOST_") {
			cmd.Env = append(cmd.Env, variable)
		}
	}
	cmd.Env = append(cmd.Env, "FIDHOST_CONFIG="+os.DevNull, "PATH=")
	return cmd
}

// outcome is what a fit printed as JSON, and what it cost.
type outcome struct {
	Method   string
	Sampling struct{ Sweeps, Chains, ESS float64 }
	Tables   map[string][]map[string]any
	Warnings []string

	seconds float64
	state   *os.ProcessState
}

// fit runs fidhost, which must succeed. The flags are split at spaces.
func fit(t testing.TB, flags string, more ...string) outcome {
	t.Helper()
	return finish(t, command(t, append(strings.Fields(flags), more...)...), exitSuccess)
}

// finish runs a command, which may also end with the status tolerated.
func finish(t testing.TB, cmd *exec.Cmd, tolerated int) (o outcome) {
	t.Helper()
	var stderr strings.Builder
	cmd.Args, cmd.Stderr = append(cmd.Args, "--format=json"), &stderr
	start := time.Now()
	stdout, err := cmd.Output()
	o.seconds, o.state = time.Since(start).Seconds(), cmd.ProcessState
	if err != nil && o.state.ExitCode() != tolerated {
		t.Fatalf("%s: %v\n%s", cmd.Args[1:], err, &stderr)
	}
	if err := json.Unmarshal(stdout, &o); err != nil {
		t.Fatal(err)
	}
	return o
}

// number returns a cell of a table.
func (o outcome) number(t testing.TB, table string, row int, column string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(fmt.Sprint(o.Tables[table][row][column]), 64)
	if err != nil {
		t.Fatalf("%s, row %d, %s: %v", table, row, column, err)
	}
	return x
}

// realData returns the path of a published data set, which the repository does not hold.
func realData(t testing.TB, name string) string {
	t.Helper()
	dir := os.Getenv("FIDHOST_TEST_DATA")
	if dir == "" && os.Getenv("CI") == "" {
		t.Skipf("this needs %s; name its folder in FIDHOST_TEST_DATA (docs/development.md lists the files)", name)
	}
	return filepath.Join(dir, name)
}

// write makes a temporary file, and returns its path.
func write(t testing.TB, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// readColumns reads a CSV file of numbers.
func readColumns(t testing.TB, path string) map[string][]float64 {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	columns := map[string][]float64{}
	for _, record := range records[1:] {
		for j, name := range records[0] {
			if x, err := strconv.ParseFloat(record[j], 64); err == nil {
				columns[name] = append(columns[name], x)
			}
		}
	}
	return columns
}

// lacking skips a test that needs an outside program, except in CI.
func lacking(t testing.TB, message string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal(message)
	}
	t.Skip(message)
}

var runSlow = flag.Bool("slow", false, "also run the tests that package the programs or repeat the studies")

// slow starts each test named TestSlow..., which take minutes together. CI runs them in a step of their own.
func slow(t *testing.T) {
	t.Helper()
	if !*runSlow {
		t.Skip("this takes a while; run it with make slow")
	}
}
