//go:build unix

package process

import (
	"os"
	"os/exec"
	"slices"
	"syscall"
)

// group is a process group of the plugin's own. Ctrl-C then reaches only the host, which
// ends the whole group.
type group struct{ id int }

// guard waits for a pipe that only the host holds, and then ends its own group. So a host
// that is killed outright leaves nothing, not even a plugin that hangs or is suspended.
const guard = `trap '' HUP; read line; command -p rm -rf -- "$1"; kill -s KILL 0`

func (g *group) start(cmd *exec.Cmd, socketDir string) error {
	// Without a shell the group has no guard, and the plugin must notice the end of its own pipe.
	leader := exec.Command("/bin/sh", "-c", guard, "fidhost-guard", socketDir)
	leader.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if _, err := leader.StdinPipe(); err == nil && leader.Start() == nil {
		g.id = leader.Process.Pid
		go func() { _ = leader.Wait() }() // it ends by being killed
	}

	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: g.id}
	err := cmd.Start()
	switch {
	case err != nil && g.id != 0:
		g.kill(leader.Process)
	case err == nil && g.id == 0:
		g.id = cmd.Process.Pid
	}
	return err
}

// kill fails only on what has already gone.
func (g *group) kill(p *os.Process) {
	_ = syscall.Kill(-g.id, syscall.SIGKILL)
	_ = p.Kill() // in case it left the group
}

// isKilled reports whether a process, or the command of a shell, ended by a signal that comes from outside.
func isKilled(exit *exec.ExitError) bool {
	signal := syscall.Signal(exit.ExitCode() - 128)
	if status, ok := exit.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		signal = status.Signal()
	}
	return slices.Contains([]syscall.Signal{syscall.SIGKILL, syscall.SIGTERM, syscall.SIGINT, syscall.SIGHUP, syscall.SIGXCPU, syscall.SIGUSR1, syscall.SIGUSR2}, signal)
}
