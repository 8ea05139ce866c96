// Package study measures how a model's intervals do on data whose truth is known. It
// runs the replicates of a study file, saves each as it ends, and sums them up.
package study

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/fidhost/fidhost/core"
	"github.com/fidhost/fidhost/host"
	"github.com/fidhost/fidhost/host/simulate"
)

// maxReplicates is the most replicates of a study, over all its scenarios and sizes.
const maxReplicates = 10_000_000

// Study is a checked study file.
type Study struct {
	Title, Model string
	Replicates   int // of each scenario at each size; the caller may change it
	Seed         uint64
	Source       string // of the published figures

	path, checksum string
	cells          []*cell
	published      published
}

// cell is a scenario at one size.
type cell struct {
	scenario string
	model    string
	design   simulate.Design
	settings host.Settings
	compared []host.Candidate
	targets  []target
	holdOut  bool // the last simulated row is to be predicted
}

func (c *cell) n() int {
	if c.holdOut {
		return c.design.Rows - 1
	}
	return c.design.Rows
}

// Parse reads a study file. A fault is a [core.InputError].
func Parse(text []byte, path string) (*Study, error) {
	f, decoder := file{Replicates: decimal[int]{1000}, Seed: decimal[uint64]{1}}, yaml.NewDecoder(bytes.NewReader(text))
	decoder.KnownFields(true)
	if err := decoder.Decode(&f); errors.Is(err, io.EOF) {
		return nil, core.Refuse("%s is empty; docs/studies.md has a small study to start from", path)
	} else if err != nil {
		return nil, core.Refuse("%s is not a study file: %s; docs/studies.md lists the keys", path, goType.ReplaceAllString(err.Error(), ""))
	}
	s := &Study{
		Title: cmp.Or(f.Title, path), Model: f.Model, Replicates: f.Replicates.value, Seed: f.Seed.value, Source: f.Published.Source,
		path: path, checksum: fmt.Sprintf("%x", sha256.Sum256(text)),
	}
	if f.Model == "" {
		return nil, core.Refuse("%s names no model; add one, as in model: gamma", path)
	}
	if f.Scenarios == nil {
		f.Scenarios = []scenario{{Name: f.Name}}
	}
	for i, own := range f.Scenarios {
		own.Name = cmp.Or(own.Name, fmt.Sprint(i+1))
		if err := s.add(own.over(f.scenario)); err != nil {
			return nil, core.Refuse("%s, scenario %s: %v", path, own.Name, err)
		}
	}
	var err error
	if s.published, err = f.Published.parse(s.cells); err != nil {
		return nil, core.Refuse("%s, published figures: %v", path, err)
	}
	return s, nil
}

var goType = regexp.MustCompile(` in type \S+|^yaml: (unmarshal errors:\s*)?`)

func (s *Study) add(own scenario) error {
	if len(own.N) == 0 || len(own.Targets) == 0 {
		return errors.New("it needs sizes and targets, as in n: [10, 30] and targets: [{name: shape}]")
	}
	for _, n := range own.N {
		c := &cell{model: cmp.Or(own.Model, s.Model), scenario: own.Name, settings: own.Fit.settings()}
		for _, text := range own.Fit.Compare {
			candidate, err := host.ParseCandidate(text)
			if c.compared = append(c.compared, candidate); err != nil {
				return err
			}
		}
		for _, text := range own.Targets {
			if err := text.addTo(c); err != nil {
				return err
			}
		}
		c.design = simulate.Design{Rows: n, Inputs: own.Inputs, Options: own.Fit.Set, By: own.Fit.By}
		if c.holdOut && n > 0 {
			c.design.Rows++
		}
		if slices.ContainsFunc(s.cells, func(other *cell) bool { return other.scenario == own.Name && other.n() == n }) {
			return fmt.Errorf("it has n = %d twice; give each scenario its own name, and each size once", n)
		}
		if err := c.settings.Check(); err != nil {
			return err
		}
		s.cells = append(s.cells, c)
	}
	return nil
}

// Check refuses a number of replicates that is out of range.
func (s *Study) Check() error {
	if s.Replicates < 2 || s.Replicates > maxReplicates/len(s.cells) {
		return core.Refuse("%s: the replicates are %d, and must be from 2 to %d", s.path, s.Replicates, maxReplicates/len(s.cells))
	}
	return nil
}
