//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/fidhost/fidhost/test/internal/rig"
)

const smallStudy = "{model: gamma, replicates: 60, n: [5, 20], inputs: {shape: 2, rate: 1}, targets: [{name: [shape, rate]}]}"

func TestAKilledStudyLosesNothing(t *testing.T) {
	t.Parallel()
	file, dir := rig.Write(t, smallStudy), t.TempDir()
	killed := rig.Command(t, "study", file, "--work", dir, "--replicates=100000")
	if err := killed.Start(); err != nil {
		t.Fatal(err)
	}
	var saved []byte
	var parts []string
	for strings.Count(string(saved), "\n") < 10 && t.Context().Err() == nil {
		time.Sleep(5 * time.Millisecond)
		if parts, _ = filepath.Glob(filepath.Join(dir, "part-*")); parts != nil {
			saved, _ = os.ReadFile(parts[0])
		}
	}
	_ = killed.Process.Kill()
	_ = killed.Wait()
	// Cut it in the middle of the tenth replicate, as a full disk would.
	if err := os.Truncate(parts[0], int64(len(strings.Join(strings.SplitAfter(string(saved), "\n")[:10], ""))-9)); err != nil {
		t.Fatal(err)
	}
	_, resumed, note := ending(t, "study", file, "--work", dir, "--format=csv")
	if _, whole, _ := ending(t, "study", file, "--work", t.TempDir(), "--format=csv"); resumed != whole || whole == "" || !strings.Contains(note, "8 of 120") {
		t.Errorf("resumed, with %q:\n%s\nwhole:\n%s", note, resumed, whole)
	}
}

func TestAReplicateThatIsKilledIsNotSaved(t *testing.T) {
	t.Parallel()
	file := rig.Write(t, "{model: bad, replicates: 2, n: 5, inputs: {rate: 1}, targets: [{name: x, truth: 1}]}")
	for fault, want := range map[string]int{"is killed": 0, "crashes": 2} {
		dir := t.TempDir()
		_, _, stderr := ending(t, acting(t, fault), "study", file, "--work", dir)
		parts, _ := filepath.Glob(filepath.Join(dir, "part-*"))
		saved, _ := os.ReadFile(append(parts, "")[0])
		if strings.Count(string(saved), `"failure"`) != want || strings.Contains(stderr, "was not saved") != (want == 0) {
			t.Errorf("one that %s saves %s, and says %s", fault, saved, stderr)
		}
	}
}

// slurm starts a cluster of one node on loopback. Its wrapper fails shard 2 while the file "broken" exists.
const slurm = `
	D=$(mktemp -d /tmp/slurm.XXXXXX) && chmod 755 $D && mkdir $D/state $D/spool
	trap 'kill $pids; wait; rm -rf $D' EXIT
	export SLURM_CONF=$D/slurm.conf
	head -c 1024 /dev/urandom >$D/key && chmod 400 $D/key
	cat >$SLURM_CONF <<-END
		ClusterName=t
		SlurmctldHost=localhost(127.0.0.1)
		SlurmctldPort=$((20000 + $$ % 5000))
		SlurmdPort=$((25000 + $$ % 5000))
		CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
		SlurmUser=root
		AuthInfo=socket=$D/munge.sock
		ProctrackType=proctrack/linuxproc
		SelectType=select/cons_tres
		SelectTypeParameters=CR_CPU
		SlurmdParameters=config_overrides
		StateSaveLocation=$D/state
		SlurmdSpoolDir=$D/spool
		SlurmctldPidFile=$D/ctld.pid
		SlurmdPidFile=$D/d.pid
		NodeName=localhost NodeAddr=127.0.0.1 CPUs=3
		PartitionName=p Nodes=localhost Default=YES State=UP
	END
	munged -F -f --key-file=$D/key --socket=$D/munge.sock --pid-file=$D/munge.pid --seed-file=$D/seed >$D/log 2>&1 & pids=$!
	for _ in $(seq 100); do [ -S $D/munge.sock ] || sleep 0.1; done
	slurmctld -D >>$D/log 2>&1 & pids="$pids $!"
	slurmd -D -N localhost >>$D/log 2>&1 & pids="$pids $!"
	for _ in $(seq 120); do [ "$(sinfo -h -o %t 2>/dev/null)" = idle ] && break; sleep 0.5; done
	[ "$(sinfo -h -o %t)" = idle ] || { cat $D/log; exit 1; }

	echo '[ -e broken ] && [ "$SLURM_ARRAY_TASK_ID" = 2 ] && exit 1; exec fidhost-gamma' >wrapper.sh
	echo 'plugins: {gamma: {command: [sh, wrapper.sh]}}' >config.yaml
`

func TestSlowSlurmGivesTheFiguresOfALocalRun(t *testing.T) {
	slow(t)
	t.Parallel()
	if os.Getuid() != 0 && exec.Command("sudo", "-n", "true").Run() != nil {
		rig.Lacking(t, "this test starts Slurm, which needs root")
	}
	script := rig.Write(t, slurm+`
		echo '`+smallStudy+`' >s.yaml
		touch broken
		run="timeout 200 fidhost --config config.yaml study s.yaml --format csv"
		$run --slurm --shards 3 --sbatch=--time=5 --sbatch=--quiet || echo "the first run exits $?"
		rm broken
		FIDHOST_CONFIG=config.yaml timeout 200 fidhost study s.yaml --format csv --slurm --sbatch=--export=NONE --sbatch=--chdir=/ >slurm.csv
		$run --work local >local.csv
		cmp slurm.csv local.csv && echo identical
		chmod -R a+rwX .`)
	line := "sh -e " + script
	if os.Getuid() != 0 {
		line = `sudo -n env PATH="$PATH:/usr/sbin" ` + line
	}
	says(t, rig.Shell(t, line, "sbatch"), "waiting for Slurm job 1.", "these failed or are missing: 2.", "the first run exits 1", "plugin gamma did not start", "80 of 120", "identical")
}
