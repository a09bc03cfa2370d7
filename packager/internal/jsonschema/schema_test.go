package jsonschema

import (
	"fmt"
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

func messages(found []Fault) string {
	var all []string
	for _, fault := range found {
		all = append(all, strings.ReplaceAll(fault.Message, `"`, "'"))
	}
	return strings.Join(all, " | ")
}

const (
	in2019 = `'$schema': 'https://json-schema.org/draft/2019-09/schema', `
	in2020 = `'$schema': 'https://json-schema.org/draft/2020-12/schema', `
)

func TestFaultsOfValues(t *testing.T) {
	for _, c := range [][3]string{
		{`{'required': ['a', 'b', 'c']}`, `{'b': 1}`, `top level: is missing 'a', 'c'`},
		{`{'properties': {'text': {}}, 'additionalProperties': false}`, `{'txet': 1}`,
			`top level: has 'txet', which the schema does not allow; did you mean 'text'?`},
		{`{'items': {'properties': {'a': {'pattern': '^(?!x)'}}}}`, `[{'a': 'y'}, {'a': 'xsecret'}]`,
			`[1].a: does not match the schema's pattern '^(?!x)'`},
		{`{'oneOf': [{'type': 'string'}, {'properties': {'n': {'minimum': 1}}}]}`, `{'n': 0}`, `n: must be at least 1`},
		{`{'oneOf': [{'items': {'enum': ['a']}}, {'items': {'enum': ['c', 'b']}}]}`, `['d']`, `[0]: must be one of 'a', 'b', 'c'`},
		{`{'oneOf': [{'items': {'enum': [1]}}, {'items': {'enum': [2]}, 'minItems': 2}]}`, `[2]`,
			`top level: has 1 item, but must have at least 2`},
		{`{'multipleOf': 0.1}`, `0.3`, ``},
		{`{'multipleOf': 3}`, `1e999999999`, `top level: must be a multiple of 3`},
		{`{'maxLength': 1}`, `'😀😀'`, `top level: has 2 characters, but must have at most 1`},
		{`{'enum': [{'a': 1, 'b': 0}]}`, `{'b': -0, 'a': 1.0}`, ``},
		{`{'$ref': 'https://www.example.com/far.json'}`, `1`, ``},
		{`{'definitions': {'unused': {'$ref': '#/gone'}}}`, `1`, ``},
		{`{'$schema': 'http://json-schema.org/schema#', 'const': 1}`, `2`, ``},
		{`{'$ref': '#'}`, `1`, `top level: cannot be checked, for the schema's references go round without end`},
		{`{'id': 'https://www.example.com/a', 'items': {'$ref': 'b#n'}, 'definitions':
			{'b': {'id': 'b', 'not': {'id': '#n', 'type': 'null'}}}}`, `[1]`, `[0]: is a number, but its type must be null`},
		{`{` + in2019 + `'$recursiveAnchor': true, '$ref': 'list', 'maxItems': 1, '$defs':
			{'a': {'$id': 'list', '$recursiveAnchor': true, 'items': {'$recursiveRef': '#'}}}}`,
			`[[1, 2]]`, `[0]: has 2 items, but must have at most 1`},
		{`{` + in2020 + `'$ref': 'list', '$defs': {'mine': {'$dynamicAnchor': 'T', 'type': 'string'},
			'a': {'$id': 'list', 'items': {'$dynamicRef': '#T'}, '$defs': {'any': {'$dynamicAnchor': 'T'}}}}}`,
			`[1]`, `[0]: is a number, but its type must be string`},
	} {
		compiled, found := Compile(parse(t, c[0]))
		if compiled == nil {
			t.Fatal(c[0], found)
		}
		if got := messages(compiled.Validate(parse(t, c[1]))); got != c[2] {
			t.Errorf("%s on %s\n got %s\nwant %s", c[0], c[1], got, c[2])
		}
	}
}

func TestFaultsOfSchemas(t *testing.T) {
	for source, want := range map[string]string{
		`{'properties': {'a': {'required': true}}}`:                    `properties.a.required: must be an array, not a boolean`,
		`{'properties': {'a': 'string'}}`:                              `properties.a: must be a schema (an object), not a string`,
		`{'items': {'$ref': '#/gone'}}`:                                `items.$ref: '#/gone' leads to nothing in this schema`,
		`{'exclusiveMinimum': true}`:                                   `exclusiveMinimum: needs 'minimum' beside it`,
		`{'pattern': '` + strings.Repeat("a", maxPatternSize+1) + `'}`: `pattern: is not an ECMAScript pattern: it is longer`,

		`{'pattern': '('}`: `pattern: is not an ECMAScript pattern`,
		`{'$schema': 'http://json-schema.org/draft-03/schema#'}`: `$schema: is none of the known drafts`,
	} {
		if compiled, found := Compile(parse(t, source)); compiled != nil || !strings.HasPrefix(messages(found), want) {
			t.Errorf("%s\n got %s\nwant %s", source, messages(found), want)
		}
	}
}

func TestFormats(t *testing.T) {
	for name, samples := range map[string][2]string{
		"date": {"2024-02-29", "2023-02-29"}, "date-time": {"2024-01-02t03:04:05.6+01:00", "2024-01-02T03:04:05"},
		"email": {"a.b@example.com", "A <a@example.com>"}, "hostname": {"a-b.example.", "-a.example"},
		"ipv4": {"192.0.2.1", "::1"}, "ipv6": {"::1", "fe80::1%eth0"}, "uri": {"mailto:a", "//example.com"},
		"uri-reference": {"../a#b", `a\b`}, "uri-template": {"/a/{b}", "/a/{b"}, "json-pointer": {"/a~1b", "/a~"},
		"relative-json-pointer": {"0#", "01"}, "regex": {"(?<=a)b", "("},
		"uuid": {"123E4567-e89b-12d3-a456-426614174000", "123e4567"},
	} {
		if accepts := formatTest(name); !accepts(samples[0]) || accepts(samples[1]) {
			t.Errorf("%s must accept %q and refuse %q", name, samples[0], samples[1])
		}
	}
}

func TestSharedReferencesAreTriedOnce(t *testing.T) {
	var levels []string
	for i := range 100 {
		levels = append(levels, fmt.Sprintf(`{'allOf': [{'$ref': '#/levels/%d'}, {'$ref': '#/levels/%[1]d'}]}`, i+1))
	}
	compiled, _ := Compile(parse(t, `{'$ref': '#/levels/0', 'levels': [`+strings.Join(levels, ",")+`, {'minimum': 1}]}`))
	if got := messages(compiled.Validate(parse(t, `0`))); got != "top level: must be at least 1" {
		t.Error(got)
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
		for _, fault := range found {
			if fault.Start >= fault.End || fault.End > len(text) {
				t.Fatalf("%+v has no place in %s", fault, text)
			}
		}
	})
}
