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
	return reading{dataType: "float", description: description, parse: func(cell string) (any, bool) {
		return parseNumber(cell, string(decimalMark), groupMark)
	}}
}

// parseNumber takes grouped digits, currency signs, percentages, accountants' brackets and units as in $1.5K.
func parseNumber(cell, decimalMark, groupMark string) (float64, bool) {
	divisor := 1.0
	// Without a currency or a mark, "5K" is more likely a name.
	isFormatted := strings.ContainsAny(cell, ".,") || strings.ContainsFunc(cell, isCurrency)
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
	exponent := ""
	if last := len(cell) - 1; isFormatted && last > 0 && unitExponents[cell[last]] != "" {
		exponent = unitExponents[cell[last]]
		cell = cell[:last]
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
	number, err := strconv.ParseFloat(digits+exponent, 64)
	isPlain := !math.IsInf(number, 0) && !strings.ContainsAny(digits, "nN_")
	return number / divisor, err == nil && isPlain && !badlyGrouped && !isCode
}

var unitExponents = map[byte]string{'K': "e3", 'M': "e6", 'B': "e9"}

func isCurrency(r rune) bool { return unicode.Is(unicode.Sc, r) }

func plainRune(r rune) rune {
	switch {
	case isCurrency(r):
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
	return reading{dataType: dataType, description: description, parse: func(cell string) (any, bool) {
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
