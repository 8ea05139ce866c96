package rig

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// RealData returns the path of a published data set, which the repository does not hold.
func RealData(t testing.TB, name string) string {
	t.Helper()
	dir := os.Getenv("FIDHOST_TEST_DATA")
	if dir == "" && os.Getenv("CI") == "" {
		t.Skipf("this needs %s; name its folder in FIDHOST_TEST_DATA (docs/development.md lists the files)", name)
	}
	return filepath.Join(dir, name)
}

// Write makes a temporary file, and returns its path.
func Write(t testing.TB, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// ReadColumns reads a CSV file of numbers.
func ReadColumns(t testing.TB, path string) map[string][]float64 {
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

// Simulated returns the path of data from a model's own equation. The flags are split at spaces.
func Simulated(t testing.TB, rows int, flags string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := Command(t, append([]string{"simulate", "--n", fmt.Sprint(rows)}, strings.Fields(flags)...)...)
	cmd.Stderr = &stderr
	csv, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", cmd.Args[1:], err, &stderr)
	}
	return Write(t, string(csv))
}

// Twin is a model written both in Go and as an equation with the same names.
type Twin struct{ Model, Equation string }

// Example returns the path of its data.
func (w Twin) Example() string { return "../../plugins/" + w.Model + "/example.csv" }

// NISTProblem is one of NIST's reference problems in nonlinear regression.
type NISTProblem struct {
	Name, Equation string
	Parameters     map[string]struct {
		Value float64
		Near  float64 `json:"near_start"`
	}
	Path string
}

// NISTProblems reads them all.
func NISTProblems(t testing.TB) (problems []NISTProblem) {
	list := RealData(t, filepath.Join("nist", "problems.json"))
	text, err := os.ReadFile(list)
	if err == nil {
		err = json.Unmarshal(text, &problems)
	}
	if err != nil {
		t.Fatal(err)
	}
	for i, p := range problems {
		problems[i].Path = filepath.Join(filepath.Dir(list), p.Name+".csv")
	}
	return problems
}

// Twins are those among the built-in models.
var Twins = []Twin{
	{"normal", "x = mean + sd*normal"},
	{"linreg", "y = intercept + slope*x + sd*normal"},
	{"cauchyreg", "y = intercept + slope*x + scale*cauchy"},
	{"weibull", "x = location + scale*exponential^(1/shape)"},
}
