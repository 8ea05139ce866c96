package study

import (
	"bytes"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/fidhost/fidhost/core"
)

// workFormat is the latest version of the saved work. Format 1 names no edition, and is of the first.
const workFormat = 2

// Work is a study's finished replicates, in a directory. Each run adds a file of its own and
// changes no other, so runs on several machines need no lock. A file is a header and then a line
// of JSON for each replicate. Its last line may be cut short, and is then passed over.
type Work struct {
	Dir string

	// Submitted, if set, is told the id of a job as soon as Slurm has taken it.
	Submitted func(id string)

	study *Study
	mu    sync.Mutex
	done  map[job]replicate
	heads []header
}

type header struct {
	Format   int    `json:"format"`
	Study    string `json:"study_sha256"`
	Shards   int    `json:"shards"`
	Versions string `json:"versions"`

	Edition core.Edition `json:"edition,omitempty"`
}

func (h header) edition() core.Edition { return max(h.Edition, core.PublishedEdition) }

type replicate struct {
	Scenario    string  `json:"scenario"`
	N           int     `json:"n"`
	Index       int     `json:"index"`
	Scores      []score `json:"scores,omitempty"`
	Failure     string  `json:"failure,omitempty"`
	Warned      bool    `json:"warned,omitempty"`
	Unconverged bool    `json:"unconverged,omitempty"`
}

// number is saved exactly, even if it is not finite.
type number float64

func (x number) MarshalText() ([]byte, error) {
	return strconv.AppendFloat(nil, float64(x), 'g', -1, 64), nil
}

func (x *number) UnmarshalText(text []byte) error {
	value, err := strconv.ParseFloat(string(text), 64)
	*x = number(value)
	return err
}

// Open reads what is saved in a directory, which need not exist. It refuses the work of
// another study file, or of this one before a change.
func (s *Study) Open(dir string) (*Work, error) {
	w := &Work{Dir: dir, study: s, done: map[job]replicate{}}
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, core.Refuse("cannot read the saved work: %v; name a directory with --work", err)
	}
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, "part-") && strings.HasSuffix(name, ".jsonl") {
			if err := w.read(filepath.Join(dir, name)); err != nil {
				return nil, err
			}
		}
	}
	return w, s.Check()
}

func (w *Work) read(path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	damaged := func(line int) error {
		return core.Refuse("%s line %d is damaged; delete that line or the file, and its replicates will be run again", path, line)
	}
	lines := bytes.Split(text, []byte("\n"))
	if lines = lines[:len(lines)-1]; len(lines) == 0 {
		return nil
	}
	var head header
	switch err := json.Unmarshal(lines[0], &head); {
	case head.Format > workFormat:
		return core.Refuse("%s is in format %d, and fidhost %s reads up to %d; upgrade fidhost", path, head.Format, core.Version, workFormat)
	case head.Edition > core.LatestEdition:
		return core.Refuse("%s began with newer defaults than fidhost %s has; upgrade fidhost", path, core.Version)
	case err != nil || head.Format < 1 || head.Shards < 1:
		return damaged(1)
	case head.Study != w.study.checksum:
		return core.Refuse("the work in %s is of another study, or %s has changed since; restore the file, delete the directory, or name another with --work", w.Dir, w.study.path)
	}
	w.heads = append(w.heads, head)
	for i, line := range lines[1:] {
		var r replicate
		err := json.Unmarshal(line, &r)
		c := slices.IndexFunc(w.study.cells, func(c *cell) bool { return c.scenario == r.Scenario && c.n() == r.N })
		if err != nil || c < 0 || r.Failure == "" && len(r.Scores) != len(w.study.cells[c].targets) {
			return damaged(i + 2)
		}
		w.done[job{c, r.Index}] = r
	}
	return nil
}

func (w *Work) missing() (jobs []job) {
	for index := range w.study.Replicates {
		for cell := range w.study.cells {
			if _, done := w.done[job{cell, index}]; !done {
				jobs = append(jobs, job{cell, index})
			}
		}
	}
	return jobs
}

// Edition returns that of the defaults with which the work began, and so goes on.
func (w *Work) Edition() core.Edition {
	edition := core.LatestEdition
	for _, head := range w.heads {
		edition = min(edition, head.edition())
	}
	return edition
}

// Count returns how many of the study's replicates are saved, and how many it has.
func (w *Work) Count() (saved, total int) {
	total = w.study.Replicates * len(w.study.cells)
	return total - len(w.missing()), total
}

// Shards returns the most shards that any saved run was one of.
func (w *Work) Shards() int {
	most := 1
	for _, head := range w.heads {
		most = max(most, head.Shards)
	}
	return most
}

// Unfinished returns which of n shards lack a replicate.
func (w *Work) Unfinished(n int) (shards []int) {
	for _, j := range w.missing() {
		shards = append(shards, j.shard(n))
	}
	slices.Sort(shards)
	return slices.Compact(shards)
}

// log is one run's file. It is made with the first replicate, so a study that cannot start leaves nothing.
type log struct {
	work *Work
	head header
	name string
	file *os.File
}

func (w *Work) newLog(shard Shard, versions string) *log {
	head := header{workFormat, w.study.checksum, shard.N, versions, w.Edition()}
	if head.Edition == core.PublishedEdition { // the release that began it may be running other shards
		head.Format, head.Edition = 1, 0
	}
	return &log{
		work: w, head: head,
		name: filepath.Join(w.Dir, fmt.Sprintf("part-%d-of-%d-%.8s.jsonl", shard.I, shard.N, rand.Text())),
	}
}

func (l *log) add(j job, r replicate) (err error) {
	w := l.work
	w.mu.Lock()
	defer w.mu.Unlock()
	if l.file == nil {
		if err = os.MkdirAll(w.Dir, 0o777); err == nil {
			l.file, err = os.OpenFile(l.name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		}
		if w.heads = append(w.heads, l.head); err == nil {
			err = json.NewEncoder(l.file).Encode(l.head)
		}
	}
	if r.Scenario, r.N, r.Index = w.study.cells[j.cell].scenario, w.study.cells[j.cell].n(), j.index; err == nil {
		err = json.NewEncoder(l.file).Encode(r)
	}
	if err != nil {
		return fmt.Errorf("cannot save the work: %w; name another directory with --work", err)
	}
	w.done[j] = r
	return nil
}

func (l *log) close() {
	if l.file != nil {
		_ = l.file.Close() // each line was written, and checked, as it came
	}
}
