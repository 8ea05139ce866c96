//go:build unix

package process

import (
	"os"
	"os/exec"
	"syscall"
)

// isolate gives a command a process group of its own. Ctrl-C then reaches only
// the host, which ends the whole group.
func isolate(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func killGroup(p *os.Process) {
	_ = syscall.Kill(-p.Pid, syscall.SIGKILL) // fails only if the group has already gone
}
