package locale

// locale is what Chromium's answers show of one locale. The end-to-end tests compare every entry with it.
type locale struct {
	tag string

	decimal, group string
	// minus is "-" if empty.
	minus string
	// groupsFromFive leaves four-digit numbers ungrouped. lakhs groups by two after the first three digits.
	groupsFromFive, lakhs bool
	// In these patterns # is the digits, - the place of the sign, and ¤ the currency's symbol.
	percent, currency string
	// symbols differ from those of defaultSymbols.
	symbols map[string]string

	// date is the pattern of a date in digits; see render. beforeTime joins it to a time.
	date, beforeTime string
	// hour24 is the pattern of the hour on a 24-hour clock, and hourAlone that without minutes.
	hour24, hourAlone string
	// am and pm are set where the clock has 12 hours unless told otherwise.
	am, pm string
	// words is nil where months and weekdays are not supported.
	words *dateWords
}

// dateWords has the patterns of dates with names.
type dateWords struct {
	// byFields has a pattern for each supported set of weekday (E), year (y), month name (N) or number (M),
	// and day (d).
	byFields map[string]string
	// short is the pattern of dateStyle "short".
	short          string
	shortSeptember string
}

const (
	nbsp       = "\u00a0"
	narrowNBSP = "\u202f"
)

var defaultSymbols = map[string]string{
	"AUD": "A$", "BRL": "R$", "CAD": "CA$", "CHF": "CHF", "EUR": "€",
	"GBP": "£", "INR": "₹", "JPY": "JP¥", "SEK": "SEK", "USD": "US$",
}

// The first is the page's own.
var locales = []locale{
	{
		tag: "en-US", decimal: ".", group: ",", percent: "-#%", currency: "-¤#",
		symbols: map[string]string{"USD": "$", "JPY": "¥"},
		date:    "M/d/y", beforeTime: ", ", hour24: "HH", hourAlone: "HH", am: "AM", pm: "PM",
		words: &dateWords{short: "M/d/yy", shortSeptember: "Sep", byFields: map[string]string{
			"E": "E", "y": "y", "M": "M", "N": "N", "d": "d", "yM": "M/y", "Md": "M/d", "yN": "N y", "Nd": "N d",
			"yNd": "N d, y", "ENd": "E, N d", "EyNd": "E, N d, y", "EMd": "E, M/d", "EyMd": "E, M/d/y",
		}},
	},
	{
		tag: "en-GB", decimal: ".", group: ",", percent: "-#%", currency: "-¤#",
		date: "dd/MM/y", beforeTime: ", ", hour24: "HH", hourAlone: "HH",
		words: &dateWords{short: "dd/MM/y", shortSeptember: "Sept", byFields: map[string]string{
			"E": "E", "y": "y", "M": "M", "N": "N", "d": "d", "yM": "MM/y", "Md": "dd/MM", "yN": "N y", "Nd": "d N",
			"yNd": "d N y", "ENd": "E d N", "EyNd": "E, d N y", "EMd": "E dd/MM", "EyMd": "E, dd/MM/y",
		}},
	},
	{
		tag: "en-AU", decimal: ".", group: ",", percent: "-#%", currency: "-¤#",
		symbols: map[string]string{
			"AUD": "$", "BRL": "BRL", "CAD": "CAD", "EUR": "EUR", "GBP": "GBP", "INR": "INR", "JPY": "JPY",
			"USD": "USD",
		},
		date: "dd/MM/y", beforeTime: ", ", hour24: "HH", hourAlone: "HH", am: "am", pm: "pm",
	},
	{
		tag: "en-CA", decimal: ".", group: ",", percent: "-#%", currency: "-¤#",
		symbols: map[string]string{"CAD": "$"},
		date:    "y-MM-dd", beforeTime: ", ", hour24: "HH", hourAlone: "HH", am: "a.m.", pm: "p.m.",
	},
	{
		tag: "en-IN", decimal: ".", group: ",", lakhs: true, percent: "-#%", currency: "-¤#",
		symbols: map[string]string{"USD": "$"},
		date:    "d/M/y", beforeTime: ", ", hour24: "HH", hourAlone: "HH", am: "am", pm: "pm",
	},
	{
		tag: "de-DE", decimal: ",", group: ".", percent: "-#" + nbsp + "%", currency: "-#" + nbsp + "¤",
		symbols: map[string]string{"AUD": "AU$", "JPY": "¥", "USD": "$"},
		date:    "d.M.y", beforeTime: ", ", hour24: "HH",
	},
	{
		tag: "es-ES", decimal: ",", group: ".", groupsFromFive: true,
		percent: "-#" + nbsp + "%", currency: "-#" + nbsp + "¤",
		symbols: map[string]string{"AUD": "AUD", "BRL": "BRL", "CAD": "CAD", "GBP": "GBP", "INR": "INR", "JPY": "JPY"},
		date:    "d/M/y", beforeTime: ", ", hour24: "H", hourAlone: "H",
	},
	{
		tag: "fr-FR", decimal: ",", group: narrowNBSP, percent: "-#" + nbsp + "%", currency: "-#" + nbsp + "¤",
		symbols: map[string]string{"AUD": "$AU", "CAD": "$CA", "GBP": "£GB", "JPY": "JPY", "USD": "$US"},
		date:    "dd/MM/y", beforeTime: " ", hour24: "HH",
	},
	{
		tag: "it-IT", decimal: ",", group: ".", groupsFromFive: true, percent: "-#%", currency: "-#" + nbsp + "¤",
		symbols: map[string]string{"BRL": "BRL", "INR": "INR", "JPY": "JPY", "USD": "USD"},
		date:    "dd/MM/y", beforeTime: ", ", hour24: "HH", hourAlone: "H",
	},
	{
		tag: "ja-JP", decimal: ".", group: ",", percent: "-#%", currency: "-¤#",
		symbols: map[string]string{"JPY": "￥", "USD": "$"},
		date:    "y/M/d", beforeTime: " ", hour24: "H",
	},
	{
		tag: "nl-NL", decimal: ",", group: ".", percent: "-#%", currency: "¤" + nbsp + "-#",
		symbols: map[string]string{"AUD": "AU$", "CAD": "C$"},
		date:    "d-M-y", beforeTime: ", ", hour24: "HH", hourAlone: "HH",
	},
	{
		tag: "pt-BR", decimal: ",", group: ".", percent: "-#%", currency: "-¤" + nbsp + "#",
		symbols: map[string]string{"AUD": "AU$"},
		date:    "dd/MM/y", beforeTime: ", ", hour24: "HH", hourAlone: "HH",
	},
	{
		tag: "sv-SE", decimal: ",", group: nbsp, minus: "\u2212",
		percent: "-#" + nbsp + "%", currency: "-#" + nbsp + "¤",
		symbols: map[string]string{"AUD": "AUD", "BRL": "BR$", "GBP": "GBP", "INR": "INR", "JPY": "JPY", "SEK": "kr"},
		date:    "y-MM-dd", beforeTime: " ", hour24: "HH", hourAlone: "HH",
	},
}
