//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

const smallStudy = "{model: gamma, replicates: 60, n: [5, 20], inputs: {shape: 2, rate: 1}, targets: [{name: [shape, rate]}]}"

func TestAKilledStudyLosesNothing(t *testing.T) {
	t.Parallel()
	file, dir := write(t, smallStudy), t.TempDir()
	killed := command(t, "study", file, "--work", dir, "--replicates=100000")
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

func TestSlurmGivesTheFiguresOfALocalRun(t *testing.T) {
	t.Parallel()
	if os.Getuid() != 0 && exec.Command("sudo", "-n", "true").Run() != nil {
		lacking(t, "this test starts Slurm, which needs root")
	}
	script := write(t, slurm+`
		echo '`+smallStudy+`' >s.yaml
		touch broken
		run="timeout 200 fidhost --config config.yaml study s.yaml --format csv"
		$run --slurm --shards 3 --sbatch=--time=5 || echo "the first run exits $?"
		grep -h 'did not start' s.work/shard-2.log
		rm broken
		$run --slurm >slurm.csv
		$run --work local >local.csv
		cmp slurm.csv local.csv && echo identical
		chmod -R a+rwX .`)
	line := "sh -e " + script
	if os.Getuid() != 0 {
		line = `sudo -n env PATH="$PATH:/usr/sbin" ` + line
	}
	says(t, shell(t, line, "sbatch"), "these failed or are missing: 2.", "the first run exits 1", "plugin gamma did not start", "80 of 120", "identical")
}

// validated returns the median lengths in docs/validation.md, by study, scenario, n and target.
func validated(t *testing.T) map[string]float64 {
	t.Helper()
	page, err := os.ReadFile("../../docs/validation.md")
	if err != nil {
		t.Fatal(err)
	}
	lengths, study := map[string]float64{}, ""
	for line := range strings.Lines(string(page)) {
		if _, rest, ok := strings.Cut(line, "fidhost study studies/"); ok {
			study, _, _ = strings.Cut(rest, ".yaml")
		}
		if cells := strings.Split(line, " | "); len(cells) == 10 {
			if length, err := strconv.ParseFloat(strings.Fields(cells[7])[0], 64); err == nil {
				lengths[fmt.Sprint(study, cells[0][2:], cells[1], cells[2])] = length
			}
		}
	}
	return lengths
}

// A few replicates of every study must cover, and be about as long as the docs say. Halving the
// intervals would move the mean log ratio by 0.69.
func TestASliceOfEachStudy(t *testing.T) {
	files, err := filepath.Glob("../../studies/*.yaml")
	if err != nil || len(files) == 0 {
		t.Fatalf("found no studies: %v", err)
	}
	lengths, plugins := validated(t), t.TempDir()
	if output, err := exec.Command("go", "-C", "../../examples/uniform", "build", "-o", plugins).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for _, file := range files {
		name := strings.TrimSuffix(filepath.Base(file), ".yaml")
		t.Run(name, func(t *testing.T) {
			rows := 0
			for key := range lengths {
				if strings.HasPrefix(key, name) {
					rows++
				}
			}
			replicates := min(max(120/max(rows, 1), 3), 30)
			cmd := command(t, "study", file, "--work", t.TempDir(), "--format=json", fmt.Sprint("--replicates=", replicates))
			cmd.Env = append(cmd.Env, "FIDHOST_PLUGIN_DIRS="+plugins)
			output, _ := cmd.Output() // a study may have failed replicates, which count as misses
			var o outcome
			if err := json.Unmarshal(output, &o); err != nil {
				t.Fatal(err)
			}
			var shortfall, covers, logRatio, measured float64
			for _, row := range o.Tables["study"] {
				if coverage, ok := row["coverage"].(float64); ok && row["median_length"] != nil {
					shortfall, covers = shortfall+row["level"].(float64)-coverage, covers+1
				}
				want, listed := lengths[fmt.Sprint(name, row["scenario"], fmt.Sprint(row["n"]), row["target"])]
				if got, ok := row["median_length"].(float64); ok && listed && !math.IsInf(want, 0) {
					logRatio, measured = logRatio+math.Log(got/want), measured+1
				}
			}
			if covers > 0 && (shortfall/covers > 0.12 || !(math.Abs(logRatio/measured) < 0.35)) || len(o.Tables["study"]) == 0 {
				t.Errorf("coverage is %.2f short of the level, and lengths are %.2f times those of docs/validation.md", shortfall/covers, math.Exp(logRatio/measured))
			}
		})
	}
}
