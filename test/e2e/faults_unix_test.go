//go:build unix

package e2e

import (
	"bufio"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
	"unicode"

	"github.com/fidhost/fidhost/test/internal/rig"
)

func suspend() {
	_ = syscall.Kill(os.Getpid(), syscall.SIGSTOP)
	time.Sleep(time.Hour)
}

// registered returns the flag for a config in which a command is the model "bad".
func registered(t *testing.T, command ...string) string {
	t.Helper()
	return "--config=" + rig.Write(t, fmt.Sprintf("plugins: {bad: {command: [%s]}}", strings.ReplaceAll(strings.Trim(fmt.Sprintf("%q", command), "[]"), `" "`, `", "`)))
}

func acting(t *testing.T, fault string) string { return registered(t, os.Args[0], "act", fault) }

// ending runs fidhost, and returns its exit status and all that it printed.
func ending(t *testing.T, args ...string) (status int, stdout, stderr string) {
	t.Helper()
	var out, errs strings.Builder
	cmd := rig.Command(t, args...)
	cmd.Stdout, cmd.Stderr = &out, &errs
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return cmd.ProcessState.ExitCode(), out.String(), errs.String()
}

func TestAFaultNamesThePluginAndTheCause(t *testing.T) {
	for fault, cause := range map[string]string{
		"is no plugin":          "it ended without a handshake",
		"lacks a library":       "exit status 3\nIt printed:\nno libfoo",
		"prints at start":       `it printed "loading" to standard output`,
		"hangs at start":        "silent for 2s, with no handshake",
		"is newer":              "version 2 of the protocol, and fidhost 0.1.0 speaks version 1; upgrade fidhost",
		"is older":              "version 0 of the protocol, and fidhost 0.1.0 speaks version 1; rebuild the plugin",
		"has an unknown kind":   "kind 99, which fidhost 0.1.0 does not know; upgrade",
		"crashes":               "exit status 7\nIt printed:\nlast words",
		"panics":                "panic: out of cheese",
		"panics elsewhere":      "panic: out of cheese",
		"hangs":                 "silent for 2s in the call Advance",
		"is stopped":            "silent for 2s in the call",
		"prints":                `to standard output`,
		"floods":                "flooded standard error",
		"draws NaN":             "drew NaN",
		"draws crossed bounds":  "drew crossed bounds",
		"plans NaN":             "an estimate that is NaN",
		"plans crossed bounds":  "crossed bounds: lower is 2",
		"plans the wrong shape": "2 values for 1 lines",
		"has a NaN G":           "NaN",
		"has a NaN density":     "NaN",
	} {
		t.Run(fault, func(t *testing.T) {
			t.Parallel()
			timeout := "--timeout=1m"
			if strings.Contains(cause, "2s") {
				timeout = "--timeout=2s"
			}
			status, stdout, stderr := ending(t, acting(t, fault), "--model=bad", timeout)
			if status != rig.ExitFailure || stdout != "" || !strings.HasPrefix(stderr, "fidhost: plugin bad ") || !strings.Contains(stderr, cause) || len(stderr) > 5000 {
				t.Errorf("exit status %d, with %q and %.500q; want the cause %q", status, stdout, stderr, cause)
			}
		})
	}
}

func TestACallThatMakesProgressOutlastsTheTimeout(t *testing.T) {
	t.Parallel()
	if status, _, stderr := ending(t, acting(t, "is slow"), "--model=bad", "--timeout=2s"); status != rig.ExitSuccess {
		t.Errorf("exit status %d: %s", status, stderr)
	}
}

// The plugin ends its call while the host is stopped, and then waits for longer than the timeout.
func TestAFitOutlastsASuspension(t *testing.T) {
	t.Parallel()
	cmd := rig.Command(t, acting(t, "is slow"), "--model=bad", "--timeout=2s")
	var stderr strings.Builder
	if cmd.Stderr = &stderr; cmd.Start() != nil {
		t.Fatal("it did not start")
	}
	for _, step := range []struct {
		after  time.Duration
		signal os.Signal
	}{{time.Second, syscall.SIGSTOP}, {6 * time.Second, syscall.SIGCONT}} {
		time.Sleep(step.after)
		_ = cmd.Process.Signal(step.signal) // it fails only if the fit has ended
	}
	if err := cmd.Wait(); err != nil {
		t.Errorf("%v: %s", err, &stderr)
	}
}

func TestAHungPluginSpoilsNoOther(t *testing.T) {
	t.Parallel()
	config := acting(t, "hangs at start")
	status, stdout, _ := ending(t, config, "models", "--timeout=3s")
	if status != rig.ExitSuccess || !strings.Contains(stdout, "BROKEN: plugin bad did not start") || strings.Count(stdout, "BROKEN") != 1 {
		t.Errorf("exit status %d:\n%s", status, stdout)
	}
	rig.Fit(t, "--model gamma", config)
}

func TestAPluginCannotControlTheTerminal(t *testing.T) {
	config := acting(t, "has control codes")
	for _, flags := range []string{"models", "models bad", "--model=bad", "--model=bad --format=csv", "--model=bad --format=json", "__complete --model=bad --set m"} {
		args := strings.Fields(flags)
		_, stdout, stderr := ending(t, append([]string{args[0], config}, args[1:]...)...)
		if !strings.Contains(stdout, "[2J") || strings.ContainsFunc(stdout+stderr, func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' }) {
			t.Errorf("%s printed %q", flags, stdout+stderr)
		}
	}
}

// The plugin is a shell that runs the actor, and all of them hold a named pipe open.
func TestNoProcessOutlivesTheHost(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		for _, fault := range []string{"hangs at start", "hangs", "is stopped"} {
			t.Run(signal.String()+"/"+fault, func(t *testing.T) {
				t.Parallel()
				path := filepath.Join(t.TempDir(), "alive")
				if err := syscall.Mkfifo(path, 0o600); err != nil {
					t.Fatal(err)
				}
				script := `exec 9>"$0"; echo "$PLUGIN_UNIX_SOCKET_DIR" >&9; "$@"; exit`
				host := rig.Command(t, registered(t, "/bin/sh", "-c", script, path, os.Args[0], "act", fault), "--model=bad")
				if err := host.Start(); err != nil {
					t.Fatal(err)
				}
				pipe, err := os.Open(path)
				if err != nil {
					t.Fatal(err)
				}
				defer pipe.Close()
				socketDir, err := bufio.NewReader(pipe).ReadString('\n')
				time.Sleep(200 * time.Millisecond) // usually enough to reach the fault; any moment must do
				if err := errors.Join(err, host.Process.Signal(signal), pipe.SetDeadline(time.Now().Add(time.Minute))); err != nil {
					t.Fatal(err)
				}
				if _, err := io.ReadAll(pipe); err != nil {
					t.Errorf("a process remains: %v", err)
				}
				_ = host.Wait() // it was signalled
				for range 3000 {
					if _, err := os.Stat(strings.TrimSpace(socketDir)); err != nil {
						return
					}
					time.Sleep(10 * time.Millisecond)
				}
				t.Error("the socket's directory remains")
			})
		}
	}
}

func TestAPinnedChecksumGuardsTheLaunch(t *testing.T) {
	ran := filepath.Join(t.TempDir(), "ran")
	text := fmt.Sprintf(": >%q; exec %q", ran, filepath.Join(rig.Bin, "fidhost-gamma"))
	script, sum := rig.Write(t, text), fmt.Sprintf("%X", sha256.Sum256([]byte(text)))
	shell, err := os.ReadFile("/bin/sh")
	if err != nil {
		t.Fatal(err)
	}
	shellSum, other := fmt.Sprintf("%x", sha256.Sum256(shell)), strings.Repeat("ab", 32)
	for _, c := range []struct {
		pins   string
		status int
		says   string
	}{
		{other, rig.ExitFailure, "plugin bad was not started: the checksum of " + script + " is " + strings.ToLower(sum)},
		{shellSum, rig.ExitFailure, "the checksum of " + script}, // the interpreter's is not enough
		{"[" + sum + ", " + other + "]", rig.ExitFailure, "the checksum of /bin/sh"},
		{"abc", rig.ExitBadInput, "64 hexadecimal digits"},
		{"", rig.ExitBadInput, "64 hexadecimal digits"},
		{sum, rig.ExitSuccess, ""},
		{"[" + sum + ", " + shellSum + "]", rig.ExitSuccess, ""},
	} {
		config := rig.Write(t, fmt.Sprintf("plugins: {bad: {command: [/bin/sh, %q], sha256: %s }}", script, c.pins))
		status, _, stderr := ending(t, "--config", config, "--model=bad")
		if launched := os.Remove(ran) == nil; status != c.status || !strings.Contains(stderr, c.says) || launched != (status == rig.ExitSuccess) {
			t.Errorf("%s: exit status %d, launched %v: %s", c.pins, status, launched, stderr)
		}
	}
}
