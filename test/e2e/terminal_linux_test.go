package e2e

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/fidhost/fidhost/test/internal/rig"
)

func TestColourIsForTerminalsThatWantIt(t *testing.T) {
	const onTerminal = "script -qec 'fidhost --model mnm' /dev/null"
	if _, err := exec.LookPath("script"); err != nil {
		rig.Lacking(t, "this test needs the program script, from util-linux")
	}
	for line, want := range map[string]bool{
		"TERM=xterm NO_COLOR= " + onTerminal:       true,
		"TERM=xterm NO_COLOR=1 " + onTerminal:      false,
		"TERM=dumb NO_COLOR= " + onTerminal:        false,
		"TERM=xterm NO_COLOR= fidhost --model mnm": false,
	} {
		if output := rig.Shell(t, line); strings.Contains(output, "\x1b[1m") != want || !strings.Contains(output, "Model: mnm") {
			t.Errorf("%s printed %.300q", line, output)
		}
	}
}
