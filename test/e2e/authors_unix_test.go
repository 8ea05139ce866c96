//go:build unix

package e2e

import (
	"math"
	"os"
	"regexp"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"gonum.org/v1/gonum/floats"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/drawtest"

	"github.com/fidhost/fidhost/test/internal/rig"
)

// These tests do what a plugin's author or a new user does, in a shell.

func says(t *testing.T, output string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(output, text) {
			t.Errorf("want %q in:\n%s", text, output)
		}
	}
}

func TestSlowInstallFromAGitURL(t *testing.T) {
	slow(t)
	t.Parallel()
	says(t, rig.Shell(t, `
		git init -q --bare origin
		git="git --git-dir=$PWD/origin --work-tree=$CLONE -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false"
		(cd "$CLONE" && $git add -A && $git commit -qm all)
		git clone -q "file://$PWD/origin" clone
		(cd clone && GOBIN=$PWD/../installed go install ./cmd/... ./plugins/...)
		rm -rf clone
		PATH= installed/fidhost --model gamma
		python3 -m venv --system-site-packages env
		env/bin/pip install --quiet --no-deps --no-index --no-build-isolation "git+file://$PWD/origin#subdirectory=core/python"
		PATH= env/bin/python -c 'import fidhost; print(fidhost.fit("poisson"))'`, "git", "python3"), "Model: gamma", "Model: poisson")
}

func TestSlowTheArchiveWorksAlone(t *testing.T) {
	slow(t)
	t.Parallel()
	says(t, rig.Shell(t, `
		"$CLONE/.ci/dist" . `+here+`
		sha256sum -c SHA256SUMS
		tar -xzf fidhost_*.tar.gz
		test "$(cat fidhost_*.tar.gz | wc -c)" -le 30000000
		cd fidhost_*/
		test "$(du -sk . | cut -f1)" -le 68000
		grep -q 'Mozilla Public License' THIRD_PARTY_LICENSES
		PATH= ./fidhost --version
		PATH= ./fidhost --model mnm`, "bash", "tar", "sha256sum"), "tar.gz: OK", "fidhost version", "eight schools")
}

func TestAScaffoldInGoRunsOnAnUnchangedHost(t *testing.T) {
	t.Parallel()
	says(t, rig.Shell(t, `
		fidhost plugin new my-model --sdk "$CLONE"
		cd my-model
		test -z "$(gofmt -l .)"
		go build && go vet && go test
		fidhost --config fidhost.yaml plugin check my-model
		fidhost --config fidhost.yaml --model my-model`), "ok    Q inverts G", "checks passed", "Model: my-model", "Converged")
}

func TestAScaffoldInPythonRunsOnAnUnchangedHost(t *testing.T) {
	t.Parallel()
	says(t, rig.Shell(t, `
		fidhost plugin new null --lang python
		cd null
		python3 -m unittest
		fidhost --config fidhost.yaml --model null --at 1 --predict

		sed 's/^        return np.log(rate)/        print(x.shape)\n&/' model.py >printing.py
		sed 's/^        return np.log(rate).*/        return 1 \/\/ 0/' model.py >raising.py
		sed 's/^        return np.log(rate).*/        return np.zeros(7)/' model.py >misshapen.py
		for fault in printing raising misshapen; do
			mv $fault.py model.py
			fidhost --config fidhost.yaml --model null || echo "$fault exits $?"
		done`, "python3"), "Ran 1 test", "Converged",
		"to standard output", "printing exits 1",
		"plugin null failed: ZeroDivisionError", `model.py", line`, "raising exits 1",
		"log_pdf returned shape (7,)", "misshapen exits 1")
}

func TestTheScaffoldPassesOverAnOldPython(t *testing.T) {
	t.Parallel()
	says(t, rig.Shell(t, `
		mkdir old && printf '#!/bin/sh\ncase "$2" in *version_info*) exit 1;; esac' >old/python3 && chmod +x old/python3
		program=$(command -v fidhost)
		PATH=$PWD/old $program plugin new a --lang python
		cat a/fidhost.yaml`), "first install Python 3.10", "python3 -m venv .venv", ".venv/bin/python -m pip install", `[".venv/bin/python"`)
}

func TestTheModulesAskForTheGoOfTheReadme(t *testing.T) {
	says(t, rig.Shell(t, `grep -h '^go ' "$CLONE/go.mod" "$CLONE"/examples/*/go.mod | uniq | tr '\n' ' '; grep -o 'With Go [0-9.]*' "$CLONE/README.md"`), "go 1.26.0 With Go 1.26\n")
}

func TestThePythonPackage(t *testing.T) {
	t.Parallel()
	says(t, rig.Shell(t, `cd "$CLONE/core/python" && python3 -m unittest discover -s tests`, "python3"), "OK")
}

func TestSlowTheExamplesPassTheirChecks(t *testing.T) {
	slow(t)
	t.Parallel()
	output := rig.Shell(t, `
		mkdir examples && cp "$CLONE"/examples/*.* examples && ln -s "$CLONE/core" core
		for model in uniform loglinear; do
			go -C "$CLONE/examples/$model" test
			go -C "$CLONE/examples/$model" build -o "$PWD/examples/$model/"
		done
		for model in uniform loglinear lognormal geometric; do
			fidhost --config examples/fidhost.yaml plugin check $model
		done`, "python3")
	if strings.Count(output, "checks passed") != 4 {
		t.Error(output)
	}
}

// The limits are the exponentials of R's predict(lm(log(y) ~ x), data.frame(x = 9), interval = "prediction", level = 0.9).
func TestARegressionOutsideTheModuleGetsAskAndAFigure(t *testing.T) {
	t.Parallel()
	predicted := rig.Write(t, "")
	output := rig.Shell(t, `
		go -C "$CLONE/examples/loglinear" build -o "$PWD/"
		export FIDHOST_PLUGIN_DIRS=$PWD
		fidhost --model loglinear --save-fit a.fit
		printf 'x\n9\n' | fidhost ask a.fit --new - --level 0.9 --ess 20000 --table prediction --format csv >`+predicted+`
		fidhost ask a.fit --plot a.svg
		grep -o '>The fitted [a-z]*' a.svg
		fidhost simulate --fit a.fit | fidhost --model loglinear -`)
	if says(t, output, ">The fitted"); strings.Contains(output, "fitted again") {
		t.Error(output)
	}
	limits := rig.ReadColumns(t, predicted)
	if got := []float64{limits["lower"][0], limits["upper"][0]}; !floats.EqualApprox(got, []float64{62.85, 117.95}, 0.02) {
		t.Errorf("the limits are %v", got)
	}
}

// Under the l∞ norm the lognormal's Jacobian is a multiple of 1/σ, so its fiducial
// distribution is Student's for the mean of the logarithms.
func TestTheLognormalExampleAgainstItsClosedForm(t *testing.T) {
	t.Parallel()
	saved := rig.Write(t, "")
	rig.Shell(t, `printf 'x\n1\n2\n3\n5\n13\n' | fidhost --config "$CLONE/examples/fidhost.yaml" --model lognormal - --draws 8000 --chains 1 --save-draws `+saved+` || test $? = 3`, "python3")
	mean, sd := stat.MeanStdDev([]float64{0, math.Log(2), math.Log(3), math.Log(5), math.Log(13)}, nil)
	drawtest.Follows(t, "meanlog", rig.ReadColumns(t, saved)["meanlog"], distuv.StudentsT{Mu: mean, Sigma: sd / math.Sqrt(5), Nu: 4}.Quantile)
}

// For one count there is no constraint, so the oracle draws (U, W) directly: Fᴸ steps up to W
// at G*(x, U), and Fᵁ leaves W at G*(x-1, U).
func TestTheGeometricExampleAgainstDirectDraws(t *testing.T) {
	t.Parallel()
	saved := rig.Write(t, "")
	rig.Shell(t, `printf 'failures\n2\n' | fidhost --config "$CLONE/examples/fidhost.yaml" --model geometric - --at 0.6 --draws 1500 --chains 1 --save-draws `+saved+` || test $? = 3`, "python3")
	draws, rng := rig.ReadColumns(t, saved), core.Seed{1}.Rand()
	var lower, upper []float64
	for range 50_000 {
		u, w := rng.Float64(), rng.Float64()
		lower, upper = append(lower, 0), append(upper, 1)
		if math.Cbrt(1-u) <= 0.6 {
			lower[len(lower)-1] = w
		}
		if math.Sqrt(1-u) > 0.6 {
			upper[len(upper)-1] = w
		}
	}
	drawtest.Same(t, "lower bound", draws["cdf_lower[0.6]"], lower)
	drawtest.Same(t, "upper bound", draws["cdf_upper[0.6]"], upper)
}

// The host guards a model from its log pmf, so a stranger's model in Python gets the limits of a built-in one.
func TestAPythonModelOfCountsIsGuarded(t *testing.T) {
	t.Parallel()
	const flags = " - --table parameters --draws 100 --chains 1 --format csv 2>/dev/null | cut -d, -f2- >"
	theirs, ours := rig.Write(t, ""), rig.Write(t, "")
	rig.Shell(t, `printf 'failures\n0\n2\n2\n9\n30\n' | fidhost --config "$CLONE/examples/fidhost.yaml" --model geometric`+flags+theirs, "python3")
	rig.Shell(t, `printf 'trials,successes\n1,1\n3,1\n3,1\n10,1\n31,1\n' | fidhost --model negbinomial`+flags+ours)
	q, p := rig.ReadColumns(t, theirs), rig.ReadColumns(t, ours) // theirs is the chance of a failure
	got := []float64{1 - q["upper"][0], 1 - q["lower"][0], q["lower"][1], q["upper"][1]}
	if want := []float64{p["lower"][0], p["upper"][0], p["lower"][1], p["upper"][1]}; !floats.EqualApprox(got, want, 2e-3) {
		t.Errorf("the Python model's limits of the mean and sd are %v, and the built-in one's %v", got, want)
	}
}

var fenced = regexp.MustCompile("(?s)```(sh|text)\n(.*?)```")

// TestTutorial runs the page's sh blocks as one script, and looks for each line of its text
// blocks in the output.
func TestTutorial(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile("../../docs/tutorial.md")
	if err != nil {
		t.Fatal(err)
	}
	blocks := map[string]string{}
	for _, block := range fenced.FindAllStringSubmatch(string(page), -1) {
		blocks[block[1]] += block[2]
	}
	output := rig.Shell(t, "set +e\n"+blocks["sh"], "python3")
	says(t, digits.ReplaceAllString(output, ""), strings.Split(digits.ReplaceAllString(blocks["text"], ""), "\n")...)
}
