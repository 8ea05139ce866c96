package e2e

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/fidhost/fidhost/test/internal/rig"
)

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		Setup: func(env *testscript.Env) error {
			home := filepath.Join(env.WorkDir, "home")
			env.Setenv("BIN", rig.Bin)
			env.Setenv("PATH", rig.Bin+string(os.PathListSeparator)+env.Getenv("PATH"))
			env.Setenv("HOME", home)
			env.Setenv("AppData", home)
			return nil
		},
	})
}

var crash = regexp.MustCompile(`goroutine \d|\bNaN\b|%!`)

// exits is the script command "exits STATUS PROGRAM ARG...". It also fails on any
// sign of a crash.
func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits STATUS PROGRAM ARG...")
	}
	status, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("the exit status is %d, want %s", status, args[0])
	}
	if sign := crash.FindString(ts.ReadFile("stdout") + ts.ReadFile("stderr")); sign != "" {
		ts.Fatalf("the output holds %q", sign)
	}
	if status == rig.ExitBadInput && ts.ReadFile("stdout") != "" {
		ts.Fatalf("a refusal wrote to standard output")
	}
}
