//go:build unix

package e2e

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/test/internal/rig"
)

// releases are the commits that first had some versions of the formats.
var releases = []string{
	"099f3418308729b7600398e65cc9ba2351aa438c", // result schema 1, plugin protocol 1 and study work 1
	"1a20866809cbf3e7e08d5a8b82a556876d5049b4", // frames 1, and the clients
}

// release is a build of one of those.
type release struct{ source, bin string }

// run returns what a host prints, given a folder of plugins. A result may miss its precision.
func run(t *testing.T, hostDir, pluginDir string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := rig.Command(t, args...)
	cmd.Path, cmd.Env, cmd.Stderr = filepath.Join(hostDir, "fidhost"), append(cmd.Env, "FIDHOST_PLUGIN_DIRS="+pluginDir), &stderr
	output, err := cmd.Output()
	if err != nil && (cmd.ProcessState == nil || cmd.ProcessState.ExitCode() != rig.ExitImprecise) {
		t.Fatalf("%s with the plugins of %s: %v\n%s", cmd.Args, pluginDir, err, &stderr)
	}
	return string(output)
}

func TestSlowWhatWasReleasedStillWorks(t *testing.T) {
	slow(t)
	t.Parallel()
	for _, commit := range releases {
		t.Run(commit[:7], func(t *testing.T) { checkRelease(t, commit) })
	}
}

func checkRelease(t *testing.T, released string) {
	t.Parallel()
	r := release{t.TempDir(), t.TempDir()}
	if exec.Command("git", "cat-file", "-e", released).Run() != nil {
		rig.Lacking(t, "this test needs the commit "+released+"; fetch the whole history")
	}
	rig.Shell(t, fmt.Sprintf(`git -C "$CLONE" archive %s | tar -x -C '%s'; go -C '%[2]s' build -o '%s' ./cmd/... ./plugins/...`, released, r.source, r.bin), "git", "go")
	t.Run("Go API", r.checkAPI)
	t.Run("flags", r.checkFlags)
	t.Run("plugins and results", r.checkModels)
	t.Run("a plugin in Python", r.checkPython)
	t.Run("study work", r.checkStudy)
	t.Run("ready-made equations on its plugin", r.checkPresets)
	t.Run("a saved fit of its plugin", r.checkAsk)
	if _, err := os.Stat(filepath.Join(r.source, "clients")); err == nil {
		t.Run("its Python client", r.checkPythonClient)
		t.Run("its R client", r.checkRClient)
	}
}

func (r release) checkPresets(t *testing.T) {
	for _, model := range []string{"michaelis", "logistic4", "decay", "powerlaw", "gompertz", "gev", "gpd"} {
		says(t, run(t, rig.Bin, r.bin, "--model", model), "Model: "+model)
	}
}

// checkAsk puts a question to a fit by a plugin that cannot answer from saved draws.
func (r release) checkAsk(t *testing.T) {
	saved := rig.Write(t, "")
	run(t, rig.Bin, r.bin, "--model", "gamma", "--save-fit", saved)
	want := run(t, rig.Bin, r.bin, "--model", "gamma", "--quantile", "0.1", "--format", "csv")
	if got := run(t, rig.Bin, r.bin, "ask", saved, "--quantile", "0.1", "--format", "csv"); got != want {
		t.Errorf("the saved fit gave\n%s\nand the data\n%s", got, want)
	}
	says(t, run(t, rig.Bin, r.bin, "ask", saved, "--level", "0.9", "--format", "json"), "fitted again from the saved data")
}

// checkPythonClient runs the release's tests on its client with today's program, and on today's client. That one then opens a result of the other's.
func (r release) checkPythonClient(t *testing.T) {
	says(t, rig.Shell(t, fmt.Sprintf(`
		old='%s/core/python' new=$CLONE/core/python
		PYTHONPATH=$old python3 -m unittest discover -s "$old/tests/client" -k data -k labels -k draws
		PYTHONPATH=$new python3 -m unittest discover -s "$old/tests/client" -k data -k labels -k draws
		PYTHONPATH=$old FIDHOST_PROGRAM='%s/fidhost' python3 -c 'import fidhost, pickle; pickle.dump(fidhost.fit("gamma", [1, 2, 4, 9]), open("stored", "wb"))'
		PYTHONPATH=$new python3 -c 'import pickle; r = pickle.load(open("stored", "rb")); r.plot("a.svg"); print(r.ask(level=0.8), r.draws)'`,
		r.source, r.bin), "python3"), "80% limits", ".chain")
}

// checkRClient has each client answer from a result that the release's stored.
func (r release) checkRClient(t *testing.T) {
	says(t, rig.Shell(t, fmt.Sprintf(`
		mkdir old new
		R CMD INSTALL -l old '%s/clients/r'
		R CMD INSTALL -l new "$CLONE/clients/r"
		R_LIBS=old FIDHOST_PROGRAM='%s/fidhost' Rscript -e 'saveRDS(fidhost::fidhost("linreg", cars, dist ~ speed), "stored")'
		for client in old new; do
			R_LIBS=$client Rscript -e 'library(fidhost); fit <- readRDS("stored"); peer <- lm(dist ~ speed, cars); plot(fit, "a.svg")
				stopifnot(all.equal(confint(fit, level = 0.8)[2, ], confint(peer, level = 0.8)[2, ]), nrow(fidhost_draws(fit)) > 0)
				stopifnot(all.equal(predict(fit, cars[1, ])$estimate, unname(fitted(peer)[1])))'
			echo "$client answers"
		done`, r.source, r.bin), "R"), "old answers", "new answers")
}
func (r release) checkAPI(t *testing.T) {
	report := rig.Shell(t, fmt.Sprintf(`
		module=github.com/fidhost/fidhost here=$PWD
		(cd '%s' && apidiff -m -w "$here/old" $module)
		(cd "$CLONE" && apidiff -m -w "$here/new" $module)
		apidiff -m -incompatible old new`, r.source), "apidiff")
	if breaks := regexp.MustCompile(`(?m)^- .*`).FindAllString(report, -1); breaks != nil {
		t.Errorf("the API has changed:\n%s", strings.Join(breaks, "\n"))
	}
}

func (r release) checkFlags(t *testing.T) {
	for _, command := range []string{"", "models", "compare", "simulate", "study", "plugin new", "plugin check"} {
		args := append(strings.Fields(command), "--help")
		now := run(t, rig.Bin, rig.Bin, args...)
		for _, flag := range regexp.MustCompile(`(?m)^ +(?:-\w, )?(--[a-z-]+ )`).FindAllStringSubmatch(run(t, r.bin, r.bin, args...), -1) {
			says(t, now, flag[1])
		}
	}
}

// checkModels pairs today's host with each released plugin, and the released host with today's.
func (r release) checkModels(t *testing.T) {
	programs, err := filepath.Glob(filepath.Join(r.bin, "fidhost-*"))
	if err != nil || len(programs) == 0 {
		t.Fatalf("the release has no plugin: %v", err)
	}
	for _, program := range programs {
		fit := func(hostDir, pluginDir, format string) string {
			return run(t, hostDir, pluginDir, "--model", strings.TrimPrefix(filepath.Base(program), "fidhost-"), "--draws=400", "--format", format)
		}
		fields := fieldsOf(t, fit(r.bin, r.bin, "json"))
		header, _, _ := strings.Cut(fit(r.bin, r.bin, "csv"), "\n")
		for _, pair := range [][2]string{{rig.Bin, rig.Bin}, {rig.Bin, r.bin}, {r.bin, rig.Bin}} {
			checkFields(t, filepath.Base(program), fields, fit(pair[0], pair[1], "json"))
			if now, _, _ := strings.Cut(fit(pair[0], pair[1], "csv"), "\n"); !strings.HasPrefix(now+",", header+",") {
				t.Errorf("%s: the columns were %s, and are %s", filepath.Base(program), header, now)
			}
		}
	}
}

func (r release) checkPython(t *testing.T) {
	says(t, rig.Shell(t, fmt.Sprintf(`cd '%s/examples'; PYTHONPATH=$PWD/../core/python fidhost --config fidhost.yaml --model geometric`, r.source), "python3"), "Converged")
}

// checkStudy has today's host read work that the release finished, and finish some that it began.
func (r release) checkStudy(t *testing.T) {
	file := rig.Write(t, "{model: poisson, replicates: 8, n: 12, inputs: {rate: 'rgamma(2, 0.5)'}, fit: {draws: 200}, targets: [{at: 3, truth: 'pgamma(at, 2, 0.5)'}]}")
	whole, half := t.TempDir(), t.TempDir()
	want := run(t, r.bin, r.bin, "study", file, "--work", whole, "--format=csv")
	checkFields(t, "a study", fieldsOf(t, run(t, r.bin, r.bin, "study", file, "--work", whole, "--format=json")), run(t, rig.Bin, rig.Bin, "study", file, "--work", whole, "--format=json"))
	run(t, r.bin, r.bin, "study", file, "--work", half, "--shard=1/2")
	if saved, _ := os.ReadDir(half); len(saved) == 0 {
		t.Fatal("the release saved no work")
	}
	for _, args := range [][]string{{"--work", whole, "--merge"}, {"--work", half}} {
		if got := run(t, rig.Bin, rig.Bin, append([]string{"study", file, "--format=csv"}, args...)...); got != want {
			t.Errorf("%s gave\n%s\nand the release gave\n%s", args, got, want)
		}
	}
}

func checkFields(t *testing.T, what string, old []string, text string) {
	t.Helper()
	now := fieldsOf(t, text)
	if lost := slices.DeleteFunc(slices.Clone(old), func(field string) bool { return slices.Contains(now, field) }); len(lost) > 0 {
		t.Errorf("%s has lost the JSON fields %v", what, lost)
	}
}

// fieldsOf lists the paths to the fields of some JSON.
func fieldsOf(t *testing.T, text string) (paths []string) {
	t.Helper()
	var root any
	if err := json.Unmarshal([]byte(text), &root); err != nil {
		t.Fatal(err)
	}
	var walk func(path string, value any)
	walk = func(path string, value any) {
		switch value := value.(type) {
		case map[string]any:
			for key, field := range value {
				paths = append(paths, path+"."+key)
				walk(path+"."+key, field)
			}
		case []any:
			for _, item := range value {
				walk(path+"[]", item)
			}
		}
	}
	walk("", root)
	slices.Sort(paths)
	return slices.Compact(paths)
}
