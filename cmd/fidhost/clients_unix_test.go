//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

const here = runtime.GOOS + "/" + runtime.GOARCH

// pageCode writes the blocks of one language in the README and a page of the docs as a file, and returns its path.
func pageCode(t *testing.T, language, page string) string {
	t.Helper()
	var code strings.Builder
	for _, path := range []string{"../../README.md", filepath.Join("../../docs", page)} {
		text, err := os.ReadFile(path)
		blocks := regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllSubmatch(text, -1)
		if len(blocks) == 0 {
			t.Fatalf("%s has no %s: %v", path, language, err)
		}
		for _, block := range blocks {
			code.Write(block[1])
		}
	}
	return write(t, code.String())
}

func TestThePythonClient(t *testing.T) {
	t.Parallel()
	says(t, shell(t, `PYTHONPATH="$CLONE/core/python" python3 -m unittest discover -s "$CLONE/core/python/tests/client"`, "python3", "ps"), "OK")
}

// The wheel goes into a new environment, whose PATH has neither Go nor the programs under test.
func TestSlowTheWheelWorksAlone(t *testing.T) {
	slow(t)
	t.Parallel()
	says(t, shell(t, `
		"$CLONE/.ci/wheel" . `+here+`
		python3 -m venv --system-site-packages env
		PATH=$PWD/env/bin
		pip install --quiet --no-deps --no-index fidhost-*.whl
		fidhost --model poisson
		python `+pageCode(t, "python", "python.md")+`
		test -s remission.png`, "python3", "bash"), "Model: poisson", "Model: binomial", "placebo")
}

func TestSlowTheRPackageWorksAlone(t *testing.T) {
	slow(t)
	t.Parallel()
	output := shell(t, `
		"$CLONE/.ci/dist" . `+here+`
		R CMD build "$CLONE/clients/r"
		mkdir library
		export R_LIBS=$PWD/library R_USER_DATA_DIR=$PWD/home
		R CMD INSTALL fidhost_?.?.?.tar.gz
		PATH=${PATH#*:} # without the programs under test
		Rscript -e 'fidhost::install_fidhost(Sys.glob("fidhost_*_*.tar.gz")); cat(fidhost::fidhost_program(), "\n")'
		Rscript `+pageCode(t, "r", "r.md")+`
		test -s lung.png
		R CMD check --no-manual fidhost_?.?.?.tar.gz`, "R", "bash", "ps")
	says(t, output, "home/R/fidhost/bin/fidhost", "Model: binomial", "Running ", "Status: ")
	if regexp.MustCompile(`Status: .*(WARNING|ERROR)`).MatchString(output) {
		t.Error(output)
	}
}

// BenchmarkClients times a call of each client beside the command on the same data as a CSV file. Each time is the least of several.
func BenchmarkClients(b *testing.B) {
	const inPython = `
import subprocess, sys, timeit, fidhost, pandas
frame, least = pandas.read_csv(sys.argv[1]), lambda job: min(timeit.repeat(job, number=1, repeat=5))
print(least(lambda: fidhost.fit("linreg", frame)), least(lambda: subprocess.check_output(["fidhost", "--model=linreg", sys.argv[1]])))`
	const inR = `
for (file in list.files(file.path(Sys.getenv("CLONE"), "clients/r/R"), full.names = TRUE)) source(file)
frame <- read.csv(path <- commandArgs(TRUE)); least <- function(job) min(replicate(5, system.time(job())[["elapsed"]]))
cat(least(function() fidhost("linreg", frame)), least(function() system2("fidhost", c("--model=linreg", path), stdout = FALSE)))`
	for _, rows := range []int{30, 1_000_000} {
		data := simulated(b, rows, "--model linreg --input x=rnorm(0,1) --input intercept=1 --input beta_x=2 --input sd=1")
		for program, script := range map[string]string{"python3": inPython, "Rscript": inR} {
			b.Run(fmt.Sprint(program, "/", rows), func(b *testing.B) {
				var client, command float64
				output := shell(b, `PYTHONPATH="$CLONE/core/python" `+program+" "+write(b, script)+" "+data+" 2>/dev/null", program)
				if _, err := fmt.Sscan(output, &client, &command); err != nil {
					b.Fatal(output, err)
				}
				b.ReportMetric(1000*(client-command), "added-ms")
				b.ReportMetric(client/command, "times-the-command")
			})
		}
	}
}
