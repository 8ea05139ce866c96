package scaffold

import (
	"cmp"
	"context"
	"os"
	"os/exec"
	"path/filepath"
)

// Interpreter returns the first python3 on PATH that is new enough for a plugin and has its
// packages. A machine often has several, of which one does. With none, it returns that of a virtual
// environment in the project, and the commands that make it.
func Interpreter(ctx context.Context) (command, setup string) {
	const name, isNew = "python3", "import sys; sys.exit(sys.version_info < (3, 10))"
	usual, _ := exec.LookPath(name)
	newEnough := ""
	for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
		program := filepath.Join(dir, name)
		runs := func(code string) bool {
			probe := exec.CommandContext(ctx, program, "-c", code)
			probe.Dir = dir // Python imports from where it stands, which must not be a stranger's folder
			return filepath.IsAbs(dir) && probe.Run() == nil
		}
		if !runs(isNew) {
			continue
		}
		if command = program; program == usual {
			command = name
		}
		if newEnough = cmp.Or(newEnough, command); runs("import grpc, google.protobuf, numpy") {
			return command, ""
		}
	}
	if newEnough == "" {
		newEnough, setup = name, "  # first install Python 3.10 or later as python3; there is none on PATH\n"
	}
	return ".venv/bin/python", setup + "  " + newEnough + " -m venv .venv   # on Debian and Ubuntu this needs the package python3-venv\n" +
		"  .venv/bin/python -m pip install grpcio protobuf numpy\n"
}
