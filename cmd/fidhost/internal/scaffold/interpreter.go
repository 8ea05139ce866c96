package scaffold

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
)

// Interpreter returns the first python3 on PATH that has the packages a plugin needs, and
// whether there is one. A machine often has several, of which one has them.
func Interpreter(ctx context.Context) (command string, ready bool) {
	const name = "python3"
	usual, _ := exec.LookPath(name)
	for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
		program := filepath.Join(dir, name)
		probe := exec.CommandContext(ctx, program, "-c", "import grpc, google.protobuf, numpy")
		probe.Dir = dir // Python imports from where it stands, which must not be a stranger's folder
		if !filepath.IsAbs(dir) || probe.Run() != nil {
			continue
		}
		if program == usual {
			return name, true
		}
		return program, true
	}
	return name, false
}
