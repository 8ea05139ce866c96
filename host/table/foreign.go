package table

import (
	"bufio"
	"bytes"
	"slices"
)

const (
	saveAs   = "; save it as CSV or .xlsx"
	unpack   = "; unpack it first, or compress it with gzip"
	stata    = "a Stata file; save it as CSV with export delimited, or read it with R's haven or with pandas"
	spss     = "an SPSS file; save it as CSV with File > Export, or read it with R's haven or with pandas"
	sas      = "a SAS file; save it as CSV with PROC EXPORT, or read it with R's haven or with pandas"
	savedByR = "an R data file; load it in R, and save the data frame with write.csv"
)

// marks lists how some files that cannot be read start, and what they are.
var marks = map[string]string{
	"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password" + saveAs,
	"%PDF":             "a PDF" + saveAs,
	"ARROW1":           "an Arrow or Feather file; save it as Parquet or CSV",
	"SQLite format 3":  "an SQLite database; export a table as CSV",
	"\x89HDF":          "an HDF5 file" + saveAs,
	"\xfd7zXZ":         "compressed with xz" + unpack,
	"\x28\xb5\x2f\xfd": "compressed with zstd" + unpack,
	"BZh9":             "compressed with bzip2" + unpack,
	"\x1f\x8b":         "compressed twice" + unpack,

	"<stata_dta>": stata,
	"$FL2":        spss, "$FL3": spss,
	"HEADER RECORD*******LIB": sas, "**COMPRESSED** **COMPRESSED**": sas,
	"\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\xc2\xea\x81": sas,
	"RDX2\n": savedByR, "RDX3\n": savedByR, "X\n\x00\x00\x00": savedByR,
}

// foreign says what a file is, if it is of a known kind that cannot be read, and what to do.
func foreign(in *bufio.Reader) string {
	for mark, what := range marks {
		if starts(in, mark) {
			return what
		}
	}
	switch head, _ := in.Peek(200); {
	case len(head) > 4 && 102 <= head[0] && head[0] <= 115 && head[1] <= 2 && slices.Equal(head[2:4], []byte{1, 0}): // its version and byte order, before Stata 13
		return stata
	case bytes.Contains(head, []byte("SPSS PORT FILE")):
		return spss
	}
	return ""
}
