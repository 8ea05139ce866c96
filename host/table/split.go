package table

import (
	"bufio"
	"errors"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"
)

var errQuote = errors.New("a quote is misplaced, or is not closed")

var opensQuote = regexp.MustCompile(`[,;|\t ]"`).MatchString

// splitter cuts lines into cells, as RFC 4180 says. But a quote within a cell, as in 5" pipe, is
// only text. Package csv allows that only if it also lets an open quote swallow the rest of a file.
type splitter struct {
	lines     *bufio.Reader
	delimiter byte
	strict    bool // a quote that would open a cell under another delimiter is an error

	line   int // the number of those read
	cells  []string
	isBare bool // the last record had only visible ASCII and no quote, so its cells need no cleaning
}

func (s *splitter) readLine() (string, error) {
	line, err := s.lines.ReadString('\n')
	if err != nil && errors.Is(err, io.EOF) && line != "" {
		err = nil
	}
	s.line++
	return strings.TrimSuffix(line, "\n"), err
}

// next returns a record's cells, which last until the next call.
func (s *splitter) next() ([]string, error) {
	rest, err := s.readLine()
	if s.isBare = err == nil && s.cutBare(rest); s.isBare {
		return s.cells, nil
	}
	for s.cells = s.cells[:0]; err == nil; rest = rest[1:] {
		for s.delimiter != '\t' && rest != "" && (rest[0] == ' ' || rest[0] == '\t') {
			rest = rest[1:]
		}
		var cell string
		if rest != "" && rest[0] == '"' {
			cell, rest, err = s.quoted(rest)
		} else if cell, rest = s.cut(rest); s.strict && opensQuote(cell) {
			err = errQuote
		}
		if s.cells = append(s.cells, cell); rest == "" {
			break
		}
	}
	return s.cells, err
}

// cutBare is the quick way for a line of visible ASCII with no quote. It reports whether the line is one.
func (s *splitter) cutBare(line string) bool {
	cells, start, delimiter := s.cells[:0], 0, s.delimiter
	for i := range len(line) {
		switch b := line[i]; {
		case b == delimiter:
			cells, start = append(cells, line[start:i]), i+1
		case b <= '"' || b >= utf8.RuneSelf:
			return false
		}
	}
	cells = append(cells, line[start:])
	s.cells = cells
	return delimiter != ' '
}

// cut splits text before its first delimiter.
func (s *splitter) cut(text string) (cell, rest string) {
	end := 0
	for end < len(text) && text[end] != s.delimiter {
		end++
	}
	return text[:end], text[end:]
}

// quoted reads a cell that starts with a quote, and may go on over more lines.
func (s *splitter) quoted(start string) (cell, rest string, err error) {
	var earlier []byte
	for rest = start[1:]; ; {
		part, after, closed := strings.Cut(rest, `"`)
		if closed && !strings.HasPrefix(after, `"`) {
			if cell, rest = part, after; earlier != nil {
				cell = string(append(earlier, part...))
			}
			break
		}
		if earlier = append(earlier, part...); closed {
			earlier, rest = append(earlier, '"'), after[1:]
			continue
		}
		earlier = append(earlier, '\n')
		if rest, err = s.readLine(); errors.Is(err, io.EOF) {
			return "", "", errQuote
		} else if err != nil {
			return "", "", err
		}
	}
	extra, rest := s.cut(rest)
	if trim(extra) == "" {
		return cell, rest, nil
	}
	if s.strict || strings.ContainsAny(cell, "\n"+string(s.delimiter)) {
		return "", "", errQuote
	}
	cell, rest = s.cut(start) // as in "Big" pipe
	return cell, rest, nil
}
