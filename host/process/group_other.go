//go:build !unix

package process

import (
	"os"
	"os/exec"
)

// group is the plugin alone, where there are no process groups.
type group struct{}

func (group) start(cmd *exec.Cmd, _ string) error { return cmd.Start() }

func (group) kill(p *os.Process) {
	_ = p.Kill() // fails only if the process has already gone
}
