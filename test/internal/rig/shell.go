package rig

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Lacking skips a test that needs an outside program, except in CI.
func Lacking(t testing.TB, message string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal(message)
	}
	t.Skip(message)
}

// Shell runs a script in a new directory, with $CLONE as the checkout and the programs
// under test on PATH. It returns the output.
func Shell(t testing.TB, script string, needs ...string) string {
	t.Helper()
	clone, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	path := []string{Bin, os.Getenv("PATH")}
	for _, need := range needs {
		if need == "python3" {
			path = append([]string{filepath.Dir(Python(t))}, Bin, path[1])
		} else if _, err := exec.LookPath(need); err != nil {
			Lacking(t, "this test needs the program "+need)
		}
	}
	cmd := exec.CommandContext(t.Context(), "sh", "-ec", script)
	cmd.Dir, cmd.Env = t.TempDir(), Command(t).Env
	cmd.Env = append(cmd.Env, "CLONE="+clone, "PATH="+strings.Join(path, ":"), "PYTHONUNBUFFERED=", "PYTHONDONTWRITEBYTECODE=1", "GOFLAGS=-buildvcs=false")
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return string(output)
}

// Python returns an interpreter that can run the examples, alone in a directory.
func Python(t testing.TB) string {
	t.Helper()
	for _, name := range []string{"/usr/bin/python3", "python3"} {
		if program, err := exec.LookPath(name); err == nil && exec.Command(program, "-c", "import grpc, google.protobuf, numpy, pandas, scipy").Run() == nil {
			wrapper := filepath.Join(t.TempDir(), "python3")
			if err := os.WriteFile(wrapper, []byte("#!/bin/sh\nexec '"+program+"' \"$@\"\n"), 0o700); err != nil {
				t.Fatal(err)
			}
			return wrapper
		}
	}
	Lacking(t, "this test needs python3 with grpcio, protobuf, numpy, pandas and scipy")
	return ""
}
