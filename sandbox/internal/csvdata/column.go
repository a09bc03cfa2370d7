package csvdata

import (
	"slices"
	"strings"
)

// Choice is what the user has settled about a column. Empty parts are inferred.
type Choice struct {
	Type string `json:"type"`
	Role string `json:"role"`
	// OtherReading picks the second way to read an ambiguous column.
	OtherReading bool `json:"otherReading"`
}

// Column has Tableau's names for its type and role. A value is nil, a string, a float64 or a bool.
type Column struct {
	Name      string `json:"name"`
	Type      string `json:"type"`
	Role      string `json:"role"`
	Ambiguous bool   `json:"ambiguous"`
	Values    []any  `json:"values"`
	// Aggregation is what Tableau applied before it exported the column, such as "sum" or "year".
	Aggregation string `json:"aggregation,omitempty"`
	// FormerName is how a tableau.json of an earlier version names the column, if that differs.
	FormerName string `json:"formerName,omitempty"`
}

// reading is one way to turn cells into values of a type.
type reading struct {
	dataType, description string
	parse                 func(cell string) (any, bool)
}

// readings are in order of preference.
// Files with semicolons mostly come from where commas are decimal and days come first.
func readings(separator rune) []reading {
	marks, orders := []byte{'.', ','}, []bool{false, true}
	if separator == ';' {
		slices.Reverse(marks)
		slices.Reverse(orders)
	}
	return []reading{
		{dataType: "bool", parse: parseBool},
		numberReading(marks[0]), numberReading(marks[1]),
		dateReading("date", orders[0]), dateReading("date", orders[1]),
		dateReading("date-time", orders[0]), dateReading("date-time", orders[1]),
		{dataType: "string", parse: func(cell string) (any, bool) { return cell, true }},
	}
}

func isNull(cell, dataType string) bool {
	blanks := []string{"null", "na", "n/a", "nan", "-", "#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!"}
	return cell == "" || dataType != "string" && slices.ContainsFunc(blanks, func(b string) bool {
		return strings.EqualFold(b, cell)
	})
}

// apply reads cells, and counts those that it cannot. It gives up past the tolerated number.
func (r reading) apply(cells []string, tolerated int) (values []any, failed int) {
	values = make([]any, 0, min(len(cells), sampleRows))
	for _, cell := range cells {
		var value any
		if !isNull(cell, r.dataType) {
			var ok bool
			if value, ok = r.parse(cell); !ok {
				value, failed = nil, failed+1
			}
		}
		if failed > tolerated {
			return nil, failed
		}
		values = append(values, value)
	}
	return values, failed
}

func (t *Table) addColumn(column Column, cells []string, choice Choice, separator rune) {
	column.Type = choice.Type
	candidates := readings(separator)
	if column.Type == "int" {
		column.Type = "float"
	}
	if !slices.ContainsFunc(candidates, func(r reading) bool { return r.dataType == column.Type }) {
		column.Type = inferType(cells, candidates)
		if column.Type == "string" {
			t.noteStrayText(column.Name, cells, candidates)
		}
	}
	candidates = slices.DeleteFunc(candidates, func(r reading) bool { return r.dataType != column.Type })
	t.fill(&column, cells, candidates, choice.OtherReading, separator)
	isNumeric := column.Type == "float"
	if isNumeric && choice.Type != "float" && !slices.ContainsFunc(column.Values, hasFraction) {
		column.Type = "int"
	}
	column.Role = "dimension"
	isQuantity := choice.Role == "measure" || column.Aggregation != "" || !namesALabel(column.Name)
	if isNumeric && choice.Role != "dimension" && isQuantity {
		column.Role = "measure"
	}
	t.Columns = append(t.Columns, column)
}

func inferType(cells []string, candidates []reading) string {
	for _, r := range candidates {
		if values, _ := r.apply(cells, 0); slices.ContainsFunc(values, func(v any) bool { return v != nil }) {
			return r.dataType
		}
	}
	return "string"
}

// noteStrayText explains a column that a few cells keep from being numbers or dates.
func (t *Table) noteStrayText(name string, cells []string, candidates []reading) {
	filled := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return isNull(cell, "") })
	for _, r := range candidates {
		if values, failed := r.apply(filled, min(len(filled)/3, sampleRows)); values != nil && failed > 0 {
			t.note("%s was read as text because of %.40q; change its type to count that as null.", name,
				filled[slices.Index(values, nil)])
			return
		}
	}
}

// fill takes the reading of the column's type that fits most cells, and says so if two fit alike.
func (t *Table) fill(column *Column, cells []string, candidates []reading, otherReading bool, separator rune) {
	first := candidates[0]
	values, failed := first.apply(cells, len(cells))
	if len(candidates) > 1 {
		second := candidates[1]
		other, otherFailed := second.apply(cells, failed)
		column.Ambiguous = otherFailed == failed && !slices.Equal(values, other)
		// Between commas, 1.234 is hardly ever a thousand.
		if column.Ambiguous && column.Type == "float" && separator == ',' {
			column.Ambiguous = slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, ",") })
		}
		if otherFailed < failed || column.Ambiguous && otherReading {
			first, second, values, failed = second, first, other, otherFailed
		}
		if column.Ambiguous {
			t.note("%s was read with %s, but %s would fit as well.", column.Name, first.description, second.description)
		}
	}
	column.Values = values
	if failed > 0 {
		t.note("%s: %d of its values are not of this type, and count as null.", column.Name, failed)
	}
}

func hasFraction(value any) bool {
	number, _ := value.(float64)
	return number != float64(int64(number))
}

// namesALabel spots numbers that nobody would add up.
func namesALabel(name string) bool {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return r == ' ' || r == '_' || r == '-' })
	return len(words) > 0 && slices.Contains([]string{"id", "key", "code", "zip", "year"}, words[len(words)-1])
}
