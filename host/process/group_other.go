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

// isKilled is false, since an exit status here does not say.
func isKilled(*exec.ExitError) bool { return false }
