//go:build !unix

package process

import (
	"os"
	"os/exec"
)

// Without process groups, only the plugin itself is ended.

func isolate(*exec.Cmd) {}

func killGroup(p *os.Process) {
	_ = p.Kill() // fails only if the process has already gone
}
