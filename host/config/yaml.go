package config

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// value is a part of the file. A scalar keeps its text, since YAML would make 8 of 010, and 2024.1
// of 2024.10. A null leaves it empty.
type value struct{ content any }

// scalar is a value as it is written, and as a number if YAML reads it as one.
type scalar struct{ text, number string }

var isOctal = regexp.MustCompile(`^[-+]?0\d+$`).MatchString

func (v *value) UnmarshalYAML(node *yaml.Node) error {
	switch node.Kind {
	case yaml.MappingNode:
		var fields map[string]value
		err := node.Decode(&fields)
		if err == nil {
			v.content, err = lowered(fields)
		}
		return err
	case yaml.SequenceNode:
		var items []value
		err := node.Decode(&items)
		list := make([]any, len(items))
		for i, item := range items {
			list[i] = item.content
		}
		v.content = list
		return err
	}
	s, read := scalar{node.Value, node.Value}, any(nil)
	if err := node.Decode(&read); err != nil {
		return err
	}
	switch x := read.(type) {
	case float64:
		s.number = strconv.FormatFloat(x, 'f', -1, 64)
	case int, int64, uint64:
		s.number = fmt.Sprint(x)
	}
	if v.content = s; isOctal(s.text) {
		v.content = scalar{s.text, s.text}
	}
	return nil
}

// lowered puts the keys in lower case, as viper does, but lets none hide another.
func lowered(fields map[string]value) (map[string]any, error) {
	result := map[string]any{}
	for _, key := range slices.Sorted(maps.Keys(fields)) {
		if _, twice := result[strings.ToLower(key)]; twice {
			return nil, fmt.Errorf("the key %s comes twice", key)
		}
		result[strings.ToLower(key)] = fields[key].content
	}
	return result, nil
}

// parse reads the file's keys. One such as plugins.gamma is moved to where it belongs.
func parse(text []byte) (map[string]any, error) {
	var top, more value
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	if err := decoder.Decode(&top); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if err := decoder.Decode(&more); err != nil && !errors.Is(err, io.EOF) || more.content != nil {
		return nil, errors.New("it goes on after a line of ---; remove that line")
	}
	settings, ok := top.content.(map[string]any)
	if !ok && top.content != nil {
		return nil, errors.New("write each on a line, as in level: 0.9")
	}
	for _, key := range slices.Sorted(maps.Keys(settings)) {
		if path := strings.Split(key, "."); len(path) > 1 && path[0] == "plugins" {
			if !nest(settings, path, settings[key]) {
				return nil, fmt.Errorf("%s is given twice; keep one", key)
			}
			delete(settings, key)
		}
	}
	return settings, nil
}

// nest adds content at a path, and reports whether the place was free.
func nest(fields map[string]any, path []string, content any) bool {
	there := fields[path[0]]
	if there == nil && len(path) == 1 {
		fields[path[0]] = content
		return true
	} else if there == nil {
		there = map[string]any{}
		fields[path[0]] = there
	}
	inner, free := there.(map[string]any)
	if len(path) > 1 {
		return free && nest(inner, path[1:], content)
	}
	added, isMap := content.(map[string]any)
	for key, content := range added {
		free = free && nest(inner, []string{key}, content)
	}
	return free && isMap
}

// texts returns a scalar or a list of scalars as text, or false for anything else.
func texts(content any, numbers bool) ([]string, bool) {
	items, isList := content.([]any)
	if !isList && content != nil {
		items = []any{content}
	}
	var values []string
	for _, item := range items {
		switch item := item.(type) {
		case string: // of a variable
			values = append(values, item)
		case scalar:
			if values = append(values, item.text); numbers {
				values[len(values)-1] = item.number
			}
		default:
			return nil, false
		}
	}
	return values, true
}
