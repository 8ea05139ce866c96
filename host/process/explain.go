package process

import (
	"errors"
	"fmt"
	"os/exec"
	"strconv"
	"strings"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/core/plugin"
)

// whyNotStarted gives the cause of an error from go-plugin, once the process has ended.
func (c *child) whyNotStarted(err error) string {
	c.mu.Lock()
	defer c.mu.Unlock()
	message, _, _ := strings.Cut(err.Error(), "\n")
	fields := strings.Split(c.handshake, "|")
	exit, exited := errors.AsType[*exec.ExitError](c.exit)
	switch {
	case c.cmd == nil:
		return message + "; check its command in the config"
	case c.handshake != "" && len(fields) < 4:
		return fmt.Sprintf("it printed %.80q to standard output in place of the handshake. A plugin prints only to standard error; is %s one?", c.handshake, c.Name())
	case c.handshake != "" && fields[1] != strconv.Itoa(plugin.Protocol):
		remedy := "upgrade fidhost"
		if theirs, _ := strconv.Atoi(fields[1]); theirs < plugin.Protocol {
			remedy = "rebuild the plugin against this fidhost"
		}
		return fmt.Sprintf("it speaks version %.20s of the protocol, and fidhost %s speaks version %d; %s", fields[1], core.Version, plugin.Protocol, remedy)
	case c.handshake != "":
		return "its handshake is faulty: " + message
	case c.offence != "":
		return c.offence
	case exited:
		return exit.Error()
	default:
		return "it ended without a handshake; is " + c.Name() + " a fidhost plugin?"
	}
}

// whyEnded gives the cause of a lost connection, once the process has ended.
func (c *child) whyEnded(err error) string {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.exit != nil {
		return c.exit.Error()
	}
	return "it ended in the middle of a call (" + err.Error() + ")"
}

// wasKilled reports whether a signal that the host did not send ended the process.
func (c *child) wasKilled() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	exit, exited := errors.AsType[*exec.ExitError](c.exit)
	return exited && !c.endedByHost && isKilled(exit)
}
