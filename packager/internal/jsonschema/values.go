package jsonschema

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"extpkg/transforms/jsontree"
)

// numberOf reads a number as JavaScript does, where one that is too large is infinite.
func numberOf(v *jsontree.Value) float64 {
	n, _ := strconv.ParseFloat(v.Text, 64)
	return n
}

func isWhole(v *jsontree.Value) bool {
	return v.Is(jsontree.Number) && numberOf(v) == math.Trunc(numberOf(v))
}

// isMultiple works in decimals, where 0.3 is a multiple of 0.1.
func isMultiple(n, step float64) bool {
	decimal := func(n float64) (*big.Rat, bool) { return new(big.Rat).SetString(strconv.FormatFloat(n, 'g', -1, 64)) }
	dividend, finite := decimal(n)
	divisor, alsoFinite := decimal(step)
	return finite && alsoFinite && dividend.Quo(dividend, divisor).IsInt()
}

// kindOf counts code as the string that it was saved as.
func kindOf(v *jsontree.Value) jsontree.Kind {
	if v.Kind == jsontree.Code {
		return jsontree.String
	}
	return v.Kind
}

// identity is the same text for values that are equal, however they are written.
func identity(v *jsontree.Value) string {
	var parts []string
	switch kindOf(v) {
	case jsontree.Number:
		return strconv.FormatFloat(numberOf(v)+0, 'g', -1, 64) // adding zero makes -0 into 0
	case jsontree.String:
		return strconv.Quote(v.Text)
	case jsontree.Array:
		for _, item := range v.Items {
			parts = append(parts, identity(item))
		}
		return "[" + strings.Join(parts, ",") + "]"
	case jsontree.Object:
		for _, member := range v.Members {
			parts = append(parts, strconv.Quote(member.Key)+":"+identity(member.Value))
		}
		slices.Sort(parts)
		return "{" + strings.Join(parts, ",") + "}"
	default:
		return v.JSON("")
	}
}

// firstRepeat returns the indexes of two equal items, or zeros.
func firstRepeat(items []*jsontree.Value) (first, second int) {
	seen := make(map[string]int, len(items))
	for i, item := range items {
		text := identity(item)
		if earlier, repeated := seen[text]; repeated {
			return earlier, i
		}
		seen[text] = i
	}
	return 0, 0
}

func quoted(names []string) string {
	all := make([]string, len(names))
	for i, name := range names {
		all[i] = strconv.Quote(name)
	}
	return strings.Join(all, ", ")
}
