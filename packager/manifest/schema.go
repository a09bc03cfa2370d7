package manifest

import (
	"errors"
	"fmt"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/dlclark/regexp2/v2"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"extpkg/transforms/jsontree"
)

const (
	schemaAddress = "pkg:///schema"
	// patternTimeout ends a pattern that backtracks without end.
	patternTimeout = time.Second
)

type validator struct {
	schema *jsonschema.Schema
	err    error
}

// compileSchema reports a schema that does not compile. That is a warning,
// since Adobe's packager does not look inside schemas.
func (c *checker) compileSchema(t *Type) *validator {
	if !t.Schema.Is(jsontree.Object) || len(t.Schema.Members) == 0 {
		return nil
	}
	key := t.Schema.JSON("")
	if c.validators[key] == nil {
		c.validators[key] = compile(t.Schema)
	}
	v := c.validators[key]
	if v.err == nil {
		return v
	}
	const hint = "settings are not checked until the schema is mended; without \"$schema\" it is read as draft-04"
	if invalid, ok := errors.AsType[*jsonschema.SchemaValidationError](v.err); ok {
		_, pointer, _ := strings.Cut(invalid.URL, "#")
		for _, fault := range violations(localTarget(t.Schema, "#"+pointer), invalid.Err) {
			c.found.Add(c.source.Warning(codeSchemaInvalid, fault.Start, fault.End,
				"the schema of %s is not valid: %s", t.ID(), fault.Message).WithHint(hint))
		}
	} else {
		c.warn(codeSchemaInvalid, t.Schema, hint, "the schema of %s does not compile: %s", t.ID(),
			strings.ReplaceAll(v.err.Error(), schemaAddress, ""))
	}
	return nil
}

func compile(schema *jsontree.Value) *validator {
	compiler := jsonschema.NewCompiler()
	compiler.DefaultDraft(jsonschema.Draft4)
	compiler.UseLoader(jsonschema.SchemeURLLoader{})
	compiler.UseRegexpEngine(compilePattern)
	local := schema.Clone()
	dropRemoteReferences(local, strings.TrimSuffix(schema.Get("$id").Str()+schema.Get("id").Str(), "#"))
	// Authors write drafts' addresses with either scheme, and the one without a number for draft-04.
	if draft := local.Get("$schema").Str(); !strings.Contains(draft, "json-schema.org/draft") {
		local.Delete("$schema")
	}
	if err := compiler.AddResource(schemaAddress, local.Plain()); err != nil {
		return &validator{err: err}
	}
	compiled, err := compiler.Compile(schemaAddress)
	return &validator{compiled, err}
}

// dropRemoteReferences makes what is never fetched accept anything.
func dropRemoteReferences(node *jsontree.Value, ownAddress string) {
	target, _, _ := strings.Cut(node.Get("$ref").Str(), "#")
	if strings.Contains(target, "//") && target != ownAddress {
		node.Delete("$ref")
	}
	for _, member := range node.Fields() {
		dropRemoteReferences(member.Value, ownAddress)
	}
	for _, item := range node.List() {
		dropRemoteReferences(item, ownAddress)
	}
}

// localTarget follows a reference such as "#/definitions/a", or returns nil.
func localTarget(root *jsontree.Value, reference string) *jsontree.Value {
	pointer, err := url.PathUnescape(reference)
	steps := strings.Split(pointer, "/")
	if err != nil || steps[0] != "#" {
		return nil
	}
	for _, step := range steps[1:] {
		root = child(root, strings.ReplaceAll(strings.ReplaceAll(step, "~1", "/"), "~0", "~"))
	}
	return root
}

func child(parent *jsontree.Value, step string) *jsontree.Value {
	if i, err := strconv.Atoi(step); err == nil && i >= 0 && i < len(parent.List()) {
		return parent.Items[i]
	}
	return parent.Get(step)
}

type pattern struct{ *regexp2.Regexp }

func compilePattern(source string) (jsonschema.Regexp, error) {
	compiled, err := regexp2.Compile(source, regexp2.ECMAScript)
	if err != nil {
		return nil, fmt.Errorf("not an ECMAScript pattern: %w", err)
	}
	compiled.MatchTimeout = patternTimeout
	return pattern{compiled}, nil
}

func (p pattern) MatchString(text string) bool {
	matched, err := p.Regexp.MatchString(text)
	return matched && err == nil
}
