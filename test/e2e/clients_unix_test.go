//go:build unix

package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/test/internal/rig"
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
	return rig.Write(t, code.String())
}

func TestSlowThePythonClient(t *testing.T) {
	slow(t)
	t.Parallel()
	says(t, rig.Shell(t, `PYTHONPATH="$CLONE/core/python" python3 -m unittest discover -s "$CLONE/core/python/tests/client"`, "python3", "ps"), "OK")
}

// The wheel goes into a new environment, whose PATH has neither Go nor the programs under test.
func TestSlowTheWheelWorksAlone(t *testing.T) {
	slow(t)
	t.Parallel()
	says(t, rig.Shell(t, `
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
	output := rig.Shell(t, `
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
