package csvdata

import (
	"slices"
	"strings"
)

// dropSecondHeader removes a first row that has no number in any column of numbers. It holds units or, under a
// header that names only groups of columns, the columns' names. It returns the header to use.
func (t *Table) dropSecondHeader(header []string, cells [][]string) []string {
	const fewestRows = 4
	if len(cells[0]) < fewestRows {
		return header
	}
	var first []string
	labelled, unlabelled := 0, 0
	for _, column := range cells {
		first = append(first, column[0])
		switch isNumeric := !slices.ContainsFunc(column[1:min(len(column), sampleRows)], isNoNumber); {
		case isNumeric && !isNoNumber(column[0]):
			return header
		case isNumeric && column[0] != "":
			labelled++
		case !isNumeric && column[0] == "":
			unlabelled++
		}
	}
	switch {
	case labelled > 0 && slices.Contains(header, "") && !slices.Contains(first, ""):
		header = first
		t.note("The header has two rows, and the second names the columns.")
	case labelled > 0 && unlabelled > 0:
		t.note("The row below the header was taken as units, and skipped.")
	default:
		return header
	}
	for i := range cells {
		cells[i] = cells[i][1:]
	}
	return header
}

func isNoNumber(cell string) bool {
	_, withPoint := parseNumber(cell, ".", ",")
	_, withComma := parseNumber(cell, ",", ".")
	return !withPoint && !withComma
}

// dropTotal removes a spreadsheet's closing sum, which would double every measure.
func (t *Table) dropTotal(cells [][]string) {
	last := len(cells[0]) - 1
	if last < 1 || !slices.Contains([]string{"total", "grand total"}, strings.ToLower(cells[0][last])) ||
		slices.Index(cells[0], cells[0][last]) < last {
		return
	}
	for i := range cells {
		cells[i] = cells[i][:last]
	}
	t.note("The last row was taken as a total, and skipped.")
}
