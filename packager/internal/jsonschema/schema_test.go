package jsonschema

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"extpkg/transforms/jsontree"
)

// parse takes JSON with single quotes.
func parse(t testing.TB, text string) *jsontree.Value {
	value, err := jsontree.Parse(strings.ReplaceAll(text, "'", `"`))
	if err != nil {
		t.Fatal(text, err)
	}
	return value
}

func messages(found []Violation) string {
	var all []string
	for _, violation := range found {
		all = append(all, strings.ReplaceAll(violation.Message, `"`, "'"))
	}
	return strings.Join(all, " | ")
}

const (
	in07   = `'$schema': 'http://json-schema.org/draft-07/schema#', `
	in2020 = `'$schema': 'https://json-schema.org/draft/2020-12/schema', `
)

func compile(t testing.TB, text string) *Schema {
	t.Helper()
	schema, problems := Compile(parse(t, text))
	if schema == nil {
		t.Fatal(text, problems)
	}
	return schema
}

func TestMessages(t *testing.T) {
	tagged := `{'oneOf': [{'properties': {'kind': {'enum': ['a']}}, 'required': ['x']},
		{'properties': {'kind': {'enum': ['b']}, 'n': {'minimum': 1}}, 'required': ['y']}]}`
	for _, c := range [][3]string{
		{`{'required': ['siteName', 'b', 'c d']}`, `{'b': 1}`, `settings.siteName is required | settings['c d'] is required`},
		{`{'properties': {'text': {}}, 'additionalProperties': false}`, `{'txet': 1}`,
			`settings.txet is not allowed by the schema; did you mean 'text'?`},
		{`{'items': {'properties': {'a': {'pattern': '^(?!x)'}}}}`, `[{'a': 'y'}, {'a': 'xsecret'}]`,
			`settings[1].a must match the pattern ^(?!x)`},
		{`{'dependencies': {'a': ['b']}}`, `{'a': 1}`, `settings.b is required when 'a' is set`},
		{`{'minLength': 1}`, `''`, `settings must not be empty`},
		{`{'format': 'email'}`, `'secret'`, `settings must be in the format 'email'`},
		{`{'format': 'semver'}`, `'1'`, ``},
		{`{'minimum': 0.5, 'exclusiveMinimum': true}`, `0.5`, `settings must be greater than 0.5`},

		{`{'oneOf': [{'type': 'string'}, {'properties': {'n': {'minimum': 1}}}]}`, `{'n': 0}`, `settings.n must be at least 1`},
		{`{'oneOf': [{'type': 'string'}, {'type': 'integer'}]}`, `true`, `settings must be a string or an integer, not a boolean`},
		{`{'anyOf': [{'type': 'number'}, {'type': 'string', 'pattern': '^%'}]}`, `'1'`, `settings must be a number, or match the pattern ^%`},
		{`{'anyOf': [{'enum': ['a', 'b']}, {'pattern': '^%'}]}`, `'1'`, `settings must be one of 'a', 'b', or match the pattern ^%`},
		{`{'oneOf': [{'type': 'string'}, {'enum': ['a']}]}`, `'a'`, `settings matches both oneOf[0] and oneOf[1], but must match exactly one`},
		{tagged, `{'kind': 'b', 'x': 1, 'n': 0}`, `settings.y is required | settings.n must be at least 1`},
		{tagged, `{'kind': 'c', 'x': 1}`, `settings.kind must be one of 'a', 'b'`},

		{`{'multipleOf': 0.1}`, `0.3`, ``},
		{`{'multipleOf': 7}`, `1e999999999`, `settings must be a multiple of 7`},
		{`{'maxLength': 1e30}`, `'a'`, ``},
		{`{'maxLength': 1}`, `'😀😀'`, `settings must have at most 1 character`},
		{`{'enum': [{'a': 1, 'b': 0}]}`, `{'b': -0, 'a': 1.0}`, ``},

		{`{'$ref': 'https://www.example.com/far.json#/definitions/a'}`, `1`, ``},
		{`{'id': 'https://www.example.com/a', 'items': {'$ref': 'far.json#b'}}`, `[1]`, ``},
		{`{'enum': [{'$ref': 'https://www.example.com/'}]}`, `{'$ref': 'https://www.example.com/'}`, ``},
		{`{'definitions': {'unused': {'$ref': '#/gone'}}}`, `1`, ``},
		{`{'properties': {'a': {'id': 'same'}, 'b': {'id': 'same', 'type': 'null'}}}`, `{'b': 1}`, `settings.b must be null, not a number`},
		{`{'$schema': 'http://json-schema.org/schema#', 'const': 1}`, `2`, ``},
		{`{'$schema': 'https://www.example.com/own', 'type': 'null'}`, `null`, ``},
		{`{` + in07 + `'items': {'$ref': '#/definitions/a', 'const': 1}, 'definitions': {'a': {}}}`, `[2]`, ``},
		{`{` + in07 + `'items': {'propertyNames': {'maxLength': 1}}}`, `[{'ab': 1}, {}]`, `settings[0].ab has a name that the schema does not allow`},
		{`{'$ref': '#'}`, `1`, `settings cannot be checked: the schema's references form a loop`},
		{`{'id': 'https://www.example.com/a', 'items': {'$ref': 'b#n'}, 'definitions':
			{'b': {'id': 'b', 'not': {'id': '#n', 'type': 'null'}}}}`, `[1]`, `settings[0] must be null, not a number`},
		{`{` + in2020 + `'$ref': 'list', '$defs': {'mine': {'$dynamicAnchor': 'T', 'type': 'string'},
			'a': {'$id': 'list', 'items': {'$dynamicRef': '#T'}, '$defs': {'any': {'$dynamicAnchor': 'T'}}}}}`,
			`[1]`, `settings[0] must be a string, not a number`},
	} {
		if got := messages(compile(t, c[0]).Validate(parse(t, c[1]))); got != c[2] {
			t.Errorf("%s on %s\n got %s\nwant %s", c[0], c[1], got, c[2])
		}
	}
}

func TestViolationsArePlacedInBothTexts(t *testing.T) {
	const schema = `{'properties': {'a/b c': {'$ref': '#/definitions/row'}},
		'definitions': {'row': {'required': ['id'], 'properties': {'n': {'type': 'null'}}, 'additionalProperties': false}}}`
	const settings = `{'a/b c': {'n': 12, 'x': 3}}`
	var got []string
	for _, v := range compile(t, schema).Validate(parse(t, settings)) {
		got = append(got, strings.Join([]string{v.Path, v.Keyword, v.Key, settings[v.Start:v.End], schema[v.SchemaStart:v.SchemaEnd]}, "|"))
	}
	want := []string{
		`a/b c|required|id|{'n': 12, 'x': 3}|'required': ['id']`,
		`a/b c.n|type||12|'type': 'null'`,
		`a/b c|additionalProperties|x|'x'|'additionalProperties': false`,
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestInvalidSchemas(t *testing.T) {
	for _, c := range []struct{ schema, says, at string }{
		{`{'properties': {'a': {'required': true}}}`, `properties.a.required must be an array, not a boolean`, `true`},
		{`{'properties': {'a': 'string'}}`, `properties.a must be an object, not a string`, `'string'`},
		{`{'items': {'type': 'text'}}`, `items.type must be one of 'array'`, `'text'`},
		{`{'$ref': '#/x/a', 'x': {'a': {'minimum': 'one'}}}`, `minimum must be a number`, `'one'`},
		{`{'not': {'$ref': '#'}, 'items': {'$ref': '#/gone'}}`, `the reference '#/gone' leads to nothing`, `'#/gone'`},
		{`{'items': {'$ref': '#gone'}}`, `the reference '#gone' leads to nothing`, `'#gone'`},
		{`{'items': {'$ref': 'other.json#/a'}}`, `the reference 'other.json#/a' leads to nothing`, `'other.json#/a'`},
		{`{'exclusiveMinimum': true}`, `minimum is required when 'exclusiveMinimum' is set`, `{`},
		{`{'pattern': '` + strings.Repeat("a", maxPatternSize+1) + `'}`, `pattern is not an ECMAScript pattern: it is longer`, `'aa`},
		{`{'pattern': '('}`, `pattern is not an ECMAScript pattern`, `'('`},
		{`{'patternProperties': {'(': {}}}`, `'(' is not an ECMAScript pattern`, `{'('`},
		{`{'$schema': 'http://json-schema.org/draft-03/schema#'}`, `$schema must name one of these drafts`, `'http`},
		{`{'allOf': [{}` + strings.Repeat(`, {}`, maxSubschemas) + `]}`, `it has more than the limit`, `{'allOf`},
	} {
		compiled, found := Compile(parse(t, c.schema))
		if compiled != nil || !strings.HasPrefix(messages(found), c.says) || !strings.HasPrefix(c.schema[found[0].Start:], c.at) {
			t.Errorf("%.80s\n got %+v\nwant %s at %s", c.schema, found, c.says, c.at)
		}
	}
}

func TestNoFileIsRead(t *testing.T) {
	file := filepath.Join(t.TempDir(), "schema.json")
	if err := os.WriteFile(file, []byte(`{}`), 0o600); err != nil {
		t.Fatal(err)
	}
	if compiled, _ := Compile(parse(t, `{'$ref': 'file:///`+strings.TrimPrefix(filepath.ToSlash(file), "/")+`'}`)); compiled != nil {
		t.Error("the reference was followed")
	}
}

func TestPatternsAreECMAScript(t *testing.T) {
	for _, c := range []struct{ pattern, matches, refuses string }{
		{`^\p{L}+$`, "Añil", "p{L}"},
		{`^[\p{Lu}\-\_]+\%$`, "É-_%", "p%"},
		{`^\d$`, "1", "١"},
		{`^a$`, "a", "a\n"},
		{`^.$`, "😀", "\n"},
		{`^[\w-.]+{$`, "a-.{", "a {"},
		{`^a\\-$`, `a\-`, "a-"},
		{`(?<=a)b`, "ab", "b"},
	} {
		if !MatchesPattern(c.pattern, c.matches) || MatchesPattern(c.pattern, c.refuses) {
			t.Errorf("%s must match %q and refuse %q", c.pattern, c.matches, c.refuses)
		}
	}
}

func TestReferencesThatMultiplyAreCutShort(t *testing.T) {
	var levels []string
	for i := range 40 {
		levels = append(levels, fmt.Sprintf(`{'allOf': [{'$ref': '#/levels/%d'}, {'$ref': '#/levels/%[1]d'}]}`, i+1))
	}
	schema := compile(t, `{'not': {'$ref': '#/levels/0'}, 'levels': [`+strings.Join(levels, ",")+`, {'minimum': 1}]}`)
	if got := messages(schema.Validate(parse(t, `1`))); !strings.Contains(got, "too many steps") {
		t.Errorf("got %q", got)
	}
}

func FuzzValidate(f *testing.F) {
	f.Add(`{"anyOf": [{"$ref": "#/x/0"}], "x": [{"items": [{"type": ["null"]}], "additionalItems": false}]}`, `[null, 1]`)
	f.Add(`{"$schema": "http://json-schema.org/draft/2020-12/schema", "$id": "a#b", "$dynamicAnchor": "b",
		"patternProperties": {"a": {"$dynamicRef": "#b"}}, "unevaluatedProperties": false, "multipleOf": 2}`, `{"a": 3}`)
	f.Fuzz(func(t *testing.T, schemaText, valueText string) {
		source, schemaErr := jsontree.Parse(schemaText)
		value, valueErr := jsontree.Parse(valueText)
		if schemaErr != nil || valueErr != nil {
			return
		}
		compiled, found := Compile(source)
		text := schemaText
		if compiled != nil {
			found, text = compiled.Validate(value), valueText
		}
		for _, violation := range found {
			if violation.Start >= violation.End || violation.End > len(text) {
				t.Fatalf("%+v has no place in %s", violation, text)
			}
		}
	})
}
