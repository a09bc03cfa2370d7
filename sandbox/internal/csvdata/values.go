package csvdata

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

func parseBool(cell string) (any, bool) {
	isTrue := strings.EqualFold(cell, "true")
	return isTrue, isTrue || strings.EqualFold(cell, "false")
}

func numberReading(decimalMark byte) reading {
	description, groupMark := "a decimal point", ","
	if decimalMark == ',' {
		description, groupMark = "a decimal comma", "."
	}
	return reading{"float", description, func(cell string) (any, bool) {
		return parseNumber(cell, string(decimalMark), groupMark)
	}}
}

// parseNumber takes grouped digits, currency signs, percentages and accountants' brackets.
func parseNumber(cell, decimalMark, groupMark string) (float64, bool) {
	divisor := 1.0
	cell = strings.TrimSpace(strings.Map(plainRune, cell))
	if inner, ok := strings.CutSuffix(cell, "%"); ok {
		cell, divisor = strings.TrimSpace(inner), 100
	}
	if strings.HasPrefix(cell, "(") && strings.HasSuffix(cell, ")") {
		cell = "-" + cell[1:len(cell)-1]
	}
	if unsigned, ok := strings.CutPrefix(cell, "-"); ok {
		cell, divisor = strings.TrimSpace(unsigned), -divisor
	}
	if unsigned, ok := strings.CutSuffix(cell, "-"); ok && divisor > 0 {
		cell, divisor = unsigned, -divisor
	}
	whole, fraction, hasMark := strings.Cut(cell, decimalMark)
	groups := strings.Split(strings.ReplaceAll(whole, " ", groupMark), groupMark)
	badlyGrouped := len(groups) > 1 && (groups[0] == "" || len(groups[0]) > 3) ||
		slices.ContainsFunc(groups[1:], func(group string) bool { return len(group) != 3 })
	digits := strings.Join(groups, "")
	// A leading zero, or more digits than a number keeps, marks a code.
	isCode := len(digits) > 1 && digits[0] == '0' || len(digits) > 15
	if hasMark {
		digits += "." + fraction
	}
	number, err := strconv.ParseFloat(digits, 64)
	return number / divisor, err == nil && !badlyGrouped && !isCode && !math.IsInf(number, 0) &&
		!strings.ContainsAny(digits, "nN_")
}

func plainRune(r rune) rune {
	switch {
	case unicode.Is(unicode.Sc, r):
		return -1
	case r == '−':
		return '-'
	case r == '\'' || r == '’' || unicode.IsSpace(r):
		return ' '
	}
	return r
}

func dateReading(dataType string, dayFirst bool) reading {
	days := []string{"2006-1-2", "2006/1/2", "2.1.2006", "2 Jan 2006", "2 January 2006", "2-Jan-2006", "2-Jan-06",
		"Jan 2, 2006", "January 2, 2006"}
	description, ordered := "the month first", []string{"1/2/2006", "1-2-2006", "1/2/06"}
	if dayFirst {
		description, ordered = "the day first", []string{"2/1/2006", "2-1-2006", "2/1/06"}
	}
	days = append(days, ordered...)
	layouts, output := slices.Clone(days), time.DateOnly
	if dataType == "date-time" {
		output = time.DateTime
		clocks := []string{" 15:04:05", " 15:04", " 3:04:05 PM", " 3:04 PM", "T15:04:05", "T15:04:05Z07:00"}
		for _, day := range days {
			for _, clock := range clocks {
				layouts = append(layouts, day+clock)
			}
		}
	}
	// The layout of the last cell nearly always fits the next.
	last := 0
	return reading{dataType, description, func(cell string) (any, bool) {
		for i := range layouts {
			next := (last + i) % len(layouts)
			if moment, err := time.Parse(layouts[next], cell); err == nil {
				last = next
				return moment.UTC().Format(output), true
			}
		}
		return nil, false
	}}
}
