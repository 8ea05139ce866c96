package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// recorded keeps what a flag was given, whether by the command line, a variable or the config.
type recorded struct {
	pflag.Value
	texts []string
}

func (r *recorded) Set(text string) error {
	r.texts = append(r.texts, text)
	return r.Value.Set(text)
}

// command returns a command for a POSIX shell that repeats the fit, with no help from a config.
func (f *fitFlags) command() string {
	words := []string{"fidhost", "--model", f.model}
	if f.compared != nil {
		words = []string{"fidhost", "compare"}
		for _, model := range f.compared {
			words = append(words, "--model", model)
		}
	}
	if f.asked != "" {
		words = []string{"fidhost", "ask", f.asked}
	}
	if f.data != "" {
		words = append(words, "--data", f.data)
	}
	f.set.VisitAll(func(flag *pflag.Flag) {
		if slices.Contains([]string{"model", "data", "seed", "threads", "format", "plot", "report", "save-fit", "save-draws", "save-units"}, flag.Name) || f.asked != "" && !flag.Changed {
			return
		}
		for _, text := range flag.Value.(*recorded).texts {
			if flag.NoOptDefVal == "" {
				words = append(words, "--"+flag.Name, text)
			} else {
				words = append(words, strings.TrimSuffix("--"+flag.Name+"="+text, "=true"))
			}
		}
	})
	if f.asked == "" {
		words = append(words, "--seed", fmt.Sprint(f.settings.Seed))
	}
	return shellLine(words...)
}

var isPlainWord = regexp.MustCompile(`^[\w@%+=:,./-]+$`).MatchString

func shellLine(words ...string) string {
	quoted := slices.Clone(words)
	for i, word := range words {
		if !isPlainWord(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
