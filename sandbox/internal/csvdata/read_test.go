package csvdata

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func describe(text string, choices map[string]Choice) string {
	table, err := Parse([]byte(text), choices)
	if err != nil {
		return err.Error()
	}
	var parts []string
	for _, c := range table.Columns {
		parts = append(parts, fmt.Sprint(c.Name, " ", c.Type, " ", c.Role, " ", c.Values))
	}
	return strings.Join(append(parts, table.Notes...), "; ")
}

func TestFilesAsPeopleSaveThemGiveTheSameTable(t *testing.T) {
	const plain = "Town,Sales,Day\nOrléans,1234.5,2024-01-31\nGraz,-2,2024-02-01\n"
	const want = "Town string dimension [Orléans Graz]; Sales float measure [1234.5 -2]; Day date dimension [2024-01-31 2024-02-01]"
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(plain, ",", "\t"))
	if err != nil {
		t.Fatal(err)
	}
	for text, note := range map[string]string{
		plain: "", utf16: "", "\ufeff" + strings.ReplaceAll(plain, "\n", "\r\n"): "", strings.ReplaceAll(plain, "\n", "\r"): "",
		"sep=;\nTown;Sales;Day\nOrléans;1.234,50 €;31.01.2024\n;;\n\nGraz;−2;1.2.2024":         "",
		"Town, Sales, Day,\nOrléans, \"$1,234.50\", 1/31/2024,\nGraz, (2), \"Feb 1, 2024\",\n": "",
		strings.ReplaceAll(plain, "é", "\xe9"):                                                 "; The file is not UTF-8, and was read as Windows-1252.",
		"Sales report,,\n\n" + plain:                                                           "; Line 1 was taken as a title, and skipped.",
	} {
		if got := describe(text, nil); got != want+note {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want+note)
		}
	}
}

func TestASecondHeaderRowIsNoData(t *testing.T) {
	const rows, rest = "a,1,2\nb,3,4\nc,5,6\n", "Town string dimension [a b c]; In int measure [1 3 5]; Out int measure [2 4 6]; "
	for head, want := range map[string]string{
		"Town,In,Out\n,kg,kg\n":       rest + "The row below the header was taken as units",
		"Place,Goods,\nTown,In,Out\n": rest + "The header has two rows",
		"Town,In,Out\nz,n/a,n/a\n":    "Town string dimension [z a b c]; In int measure [<nil> 1 3 5]",
		"Town,In,Out\n,unknown,7\n":   "Town string dimension [<nil> a b c]; In string",
	} {
		if got := describe(head+rows, nil); !strings.HasPrefix(got, want) {
			t.Errorf("%q:\n got %s\nwant %s", head, got, want)
		}
	}
}

func TestColumns(t *testing.T) {
	for _, c := range []struct {
		text   string
		choice Choice
		want   string
	}{
		{"a\n007\n12", Choice{}, "a string dimension [007 12]"},
		{"a\n5%\nN/A", Choice{}, "a float measure [0.05 <nil>]"},
		{"a\nTRUE\nfalse", Choice{}, "a bool dimension [true false]"},
		{"a\n2024-01-05T13:00:00+01:00\n2024-01-06", Choice{}, "a date-time dimension [2024-01-05 12:00:00 2024-01-06 00:00:00]"},
		{"Order ID,a,a\n1,Inf,3", Choice{}, "Order ID int dimension [1]; a string dimension [Inf]; a 2 int measure [3]"},
		{"a\n1/2/2024", Choice{}, "a date dimension [2024-01-02]; a was read with the month first, but the day first would fit as well."},
		{"a\n1/2/2024", Choice{OtherReading: true}, "a date dimension [2024-02-01]; a was read with the day first"},
		{"a;b\n1.234;x", Choice{}, "a int measure [1234]; b string dimension [x]; a was read with a decimal comma"},
		{"a\n1\nmany", Choice{Type: "int", Role: "dimension"}, "a int dimension [1 <nil>]; a: 1 of its values"},
		{"a\n4.5-\n#DIV/0!\nTotal", Choice{}, "a float measure [-4.5 <nil>]; The last row"},
		{"a\nkg\n1\n2", Choice{}, `a string dimension [kg 1 2]; a was read as text because of "kg"`},
		{"a,b\n1,2\n1,2,3", Choice{}, "line 3 has 3 values"},
		{"a,b\n1,\"2\n3,4", Choice{}, "line 2: a quote"},
		{"", Choice{}, "it has no header row"},
		{"PK\x03\x04", Choice{}, "this is not text"},
	} {
		if got := describe(c.text, map[string]Choice{"a": c.choice}); !strings.HasPrefix(got, c.want) {
			t.Errorf("%q:\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte("Title\na;b;c\n1,5;\"x\";1/2/2024\n(3%);;1e3"))
	f.Fuzz(func(t *testing.T, data []byte) {
		table, err := Parse(data, nil)
		if err != nil {
			return
		}
		for _, column := range table.Columns {
			if len(column.Values) != len(table.Columns[0].Values) {
				t.Fatalf("%s has another length", column.Name)
			}
		}
		if _, err := json.Marshal(table); err != nil {
			t.Fatal(err)
		}
	})
}
