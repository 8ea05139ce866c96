// Package rtest lets a test take its expected values from R.
package rtest

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// Run runs an R script with the packages loaded, and returns the numbers that it
// passes to emit. The script reads the input with scan("stdin"); R's NA comes
// back as NaN.
//
// If R or a package is missing the test is skipped, unless the variable CI is
// set, where it fails.
func Run(t testing.TB, script string, input []float64, packages ...string) []float64 {
	t.Helper()
	prelude := `emit <- function(x) cat(sprintf("%.17g\n", ifelse(is.na(x), NaN, x)))` + "\n"
	for _, name := range packages {
		prelude += "suppressMessages(library(" + name + "))\n"
	}
	if _, err := rscript(t, prelude, nil); err != nil {
		stop := t.Skipf
		if os.Getenv("CI") != "" {
			stop = t.Fatalf
		}
		stop("this test compares with R; install R with the packages %v to run it (%v)", packages, err)
	}
	output, err := rscript(t, prelude+script, input)
	if err != nil {
		t.Fatalf("R failed: %v\n%s", err, output)
	}
	var numbers []float64
	for field := range strings.FieldsSeq(output) {
		x, err := strconv.ParseFloat(field, 64)
		if err != nil {
			t.Fatalf("R printed %q, which is not a number", field)
		}
		numbers = append(numbers, x)
	}
	return numbers
}

// rscript returns the script's standard output, or its standard error if it fails.
func rscript(t testing.TB, script string, input []float64) (string, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "script.R")
	if err := os.WriteFile(path, []byte(script), 0o600); err != nil {
		return "", err
	}
	var stdin, stderr strings.Builder
	for _, x := range input {
		stdin.WriteString(strconv.FormatFloat(x, 'x', -1, 64) + "\n") // hexadecimal is read exactly
	}
	cmd := exec.CommandContext(t.Context(), "Rscript", "--vanilla", path)
	cmd.Stdin, cmd.Stderr = strings.NewReader(stdin.String()), &stderr
	output, err := cmd.Output()
	if err != nil {
		return stderr.String(), err
	}
	return string(output), nil
}
