// Package xlsx reads the cells of an .xlsx workbook, one row at a time.
//
// The usual libraries pass over damage, hold a whole part in memory, and do not say which cells
// lack a value. Each of those can turn a bad file into a wrong result, so this reads the XML itself.
package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

// Errors that a caller words for itself. Any other means that the file is damaged.
var (
	ErrNoWorkbook = errors.New("the zip file holds no workbook")
	ErrTooLarge   = errors.New("the workbook is too large")
	ErrLongCell   = errors.New("a cell is too long")
)

// Book is an open workbook.
type Book struct {
	Sheets []Sheet

	parts   map[string]*zip.File // by their names in lower case
	strings []string
	dates   []bool // whether each style shows a number as a date or a time

	from1904 bool // dates count from then
	stale    bool // the program that wrote it left the formulas for a spreadsheet to work out
}

// Sheet is one of a workbook's sheets.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

// Open reads all but the sheets. It refuses a workbook that unpacks to over limit bytes.
func Open(file io.ReaderAt, size int64, limit uint64) (*Book, error) {
	archive, err := zip.NewReader(file, size)
	if err != nil {
		return nil, err
	}
	b := &Book{parts: map[string]*zip.File{}}
	for _, part := range archive.File { // package zip holds each part to the size that it declares
		if part.UncompressedSize64 > limit {
			return nil, ErrTooLarge
		}
		limit -= part.UncompressedSize64
		b.parts[strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(part.Name, `\`, "/"), "/"))] = part
	}
	if b.parts["_rels/.rels"] == nil {
		return nil, ErrNoWorkbook
	}
	links, err := b.linksOf("")
	main := links["officeDocument"]
	if err != nil {
		return nil, err
	} else if path.Ext(main) != ".xml" {
		return nil, ErrNoWorkbook
	}
	if links, err = b.linksOf(main); err != nil {
		return nil, err
	}
	if err := b.readSheets(main, links); err != nil {
		return nil, err
	}
	if err := b.readStyles(links["styles"]); err != nil {
		return nil, err
	}
	return b, b.readStrings(links["sharedStrings"])
}

// linksOf returns the parts that one refers to, by the id of the link and by its type.
func (b *Book) linksOf(part string) (map[string]string, error) {
	dir, name := path.Split(part)
	links := map[string]string{}
	return links, b.walk(dir+"_rels/"+name+".rels", func(_ *parser, e xml.StartElement) error {
		target, absolute := strings.CutPrefix(attribute(e, "Target"), "/")
		if !absolute {
			target = path.Join(dir, target)
		}
		if e.Name.Local == "Relationship" {
			links[attribute(e, "Id")], links[path.Base(attribute(e, "Type"))] = target, target
		}
		return tooMany(len(links))
	})
}

func (b *Book) readSheets(part string, links map[string]string) error {
	err := b.walk(part, func(_ *parser, e xml.StartElement) error {
		switch e.Name.Local {
		case "sheet":
			state := attribute(e, "state")
			b.Sheets = append(b.Sheets, Sheet{attribute(e, "name"), state != "" && state != "visible", links[attribute(e, "id")]})
		case "workbookPr":
			b.from1904 = b.from1904 || isSet(e, "date1904")
		case "calcPr":
			b.stale = isSet(e, "fullCalcOnLoad")
		}
		return tooMany(len(b.Sheets))
	})
	if err == nil && b.Sheets == nil {
		return ErrNoWorkbook
	}
	return err
}

func (b *Book) readStyles(part string) error {
	if part == "" {
		return nil
	}
	codes := map[string]string{}
	return b.walk(part, func(p *parser, e xml.StartElement) error {
		switch id := attribute(e, "numFmtId"); p.parent() + "/" + e.Name.Local {
		case "numFmts/numFmt":
			codes[id] = attribute(e, "formatCode")
		case "cellXfs/xf":
			b.dates = append(b.dates, showsDate(id, codes[id]))
		}
		return tooMany(len(codes) + len(b.dates))
	})
}

func (b *Book) readStrings(part string) error {
	const most, overhead = 200 << 20, 32
	if part == "" {
		return nil
	}
	size := 0
	return b.walk(part, func(p *parser, e xml.StartElement) error {
		if e.Name.Local != "si" {
			return nil
		}
		c, err := p.content()
		if b.strings, size = append(b.strings, c.text), size+len(c.text)+overhead; size > most {
			return ErrTooLarge
		}
		return err
	})
}

// tooMany bounds a list that in a real workbook is far shorter.
func tooMany(count int) error {
	if count > 1<<20 {
		return ErrTooLarge
	}
	return nil
}

// walk visits each element of a part as it opens. It reads to the end, where the checksum is tested.
func (b *Book) walk(name string, visit func(*parser, xml.StartElement) error) error {
	part := b.parts[strings.ToLower(name)]
	if part == nil {
		return fmt.Errorf("it lacks the part %q", name)
	}
	text, err := part.Open()
	if err != nil {
		return err
	}
	defer text.Close()
	p, empty := newParser(text), true
	for {
		token, err := p.next()
		if e, opens := token.(xml.StartElement); opens && err == nil {
			empty, err = false, visit(p, e)
		}
		switch {
		case errors.Is(err, io.EOF) && !empty:
			return nil
		case err != nil:
			return fmt.Errorf("%s: %w", name, err)
		}
	}
}
