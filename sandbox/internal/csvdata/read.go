// Package csvdata reads CSV files, as people really save them, into typed tables.
package csvdata

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"extpkg/packager/textfile"
)

// MaxSize is the largest file that callers should read.
const MaxSize = 64 << 20

const (
	maxColumns = 1000
	maxCells   = 10_000_000
	sampleRows = 50
)

// Table is a file's data, column by column.
type Table struct {
	Columns []Column `json:"columns"`
	// Notes say what was skipped or had to be guessed.
	Notes []string `json:"notes"`
}

// Parse reads a file. choices, by column name, overrule what would be inferred.
func Parse(data []byte, choices map[string]Choice) (*Table, error) {
	table := &Table{Notes: []string{}}
	text := textfile.Decode(data)
	if strings.HasPrefix(text, "PK\x03\x04") || strings.ContainsRune(text, 0) {
		return nil, errors.New("this is not text; save it as CSV")
	}
	if textfile.Detect(data) == textfile.Windows1252 {
		table.note("The file is not UTF-8, and was read as Windows-1252.")
	}
	text, separator, width := layout(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text))
	if width > maxColumns {
		return nil, fmt.Errorf("it has more than the limit of %d columns", maxColumns)
	}
	header, cells, err := table.readCells(newReader(text, separator), width)
	if err != nil {
		return nil, err
	}
	header = table.dropSecondHeader(header, cells)
	table.dropTotal(cells)
	taken := map[string]bool{}
	for i, title := range header {
		if title == "" && !slices.ContainsFunc(cells[i], isFilled) {
			continue
		}
		title = cmp.Or(title, fmt.Sprintf("Column %d", i+1))
		name := title
		for n := 2; taken[name]; n++ {
			name = fmt.Sprintf("%s %d", title, n)
		}
		taken[name] = true
		table.addColumn(name, cells[i], choices[name], separator)
	}
	return table, nil
}

func (t *Table) note(format string, args ...any) {
	t.Notes = append(t.Notes, fmt.Sprintf(format, args...))
}

func isFilled(cell string) bool { return cell != "" }

func newReader(text string, separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
	return reader
}

// layout finds the separator that gives the most rows one width. It blanks Excel's "sep=" line.
func layout(text string) (body string, separator rune, width int) {
	candidates := []rune{'\t', ';', ',', '|'}
	if first, rest, _ := strings.Cut(text, "\n"); len(first) == len("sep=,") && strings.HasPrefix(first, "sep=") {
		text, candidates = "\n"+rest, []rune{rune(first[len("sep=")])}
	}
	separator, width = ',', 1
	best := 0
	for _, candidate := range candidates {
		reader, rowsOfWidth := newReader(text, candidate), map[int]int{}
		reader.LazyQuotes = true
		for range sampleRows {
			record, err := reader.Read()
			if err != nil {
				break
			}
			if rowsOfWidth[len(record)]++; len(record) > 1 && rowsOfWidth[len(record)] > best {
				separator, width, best = candidate, len(record), rowsOfWidth[len(record)]
			}
		}
	}
	return text, separator, width
}

// nextRow returns the next row that holds anything, trimmed, and its line.
func nextRow(reader *csv.Reader) (row []string, line int, err error) {
	for !slices.ContainsFunc(row, isFilled) {
		if row, err = reader.Read(); err != nil {
			if fault, ok := errors.AsType[*csv.ParseError](err); ok {
				err = fmt.Errorf("line %d: a quote is out of place; %s", fault.StartLine,
					`put the value in quotes, and write each " in it twice`)
			}
			return nil, 0, err
		}
		for i := range row {
			row[i] = strings.TrimSpace(row[i])
		}
	}
	line, _ = reader.FieldPos(0)
	return row, line, nil
}

func (t *Table) readHeader(reader *csv.Reader, width int) ([]string, error) {
	for range sampleRows {
		row, line, err := nextRow(reader)
		if errors.Is(err, io.EOF) {
			break
		}
		named := len(slices.DeleteFunc(slices.Clone(row), func(cell string) bool { return cell == "" }))
		if err != nil || named >= min(width, 2) && len(row) >= width-1 {
			return row, err
		}
		t.note("Line %d was taken as a title, and skipped.", line)
	}
	return nil, errors.New("it has no header row that names the columns")
}

func (t *Table) readCells(reader *csv.Reader, width int) (header []string, cells [][]string, err error) {
	if header, err = t.readHeader(reader, width); err != nil {
		return nil, nil, err
	}
	cells = make([][]string, len(header))
	for {
		row, line, err := nextRow(reader)
		switch {
		case errors.Is(err, io.EOF):
			return header, cells, nil
		case err != nil:
			return nil, nil, err
		case len(row) > len(header) && slices.ContainsFunc(row[len(header):], isFilled):
			return nil, nil,
				fmt.Errorf("line %d has %d values, but the header has %d; put quotes around a value that holds %q",
					line, len(row), len(header), reader.Comma)
		case len(cells[0])*len(header) >= maxCells:
			return nil, nil, fmt.Errorf("it has more than the limit of %d cells", maxCells)
		}
		row = append(row, make([]string, max(0, len(header)-len(row)))...)
		for i := range cells {
			cells[i] = append(cells[i], row[i])
		}
	}
}
