package jsonschema

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode"

	library "github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/santhosh-tekuri/jsonschema/v6/kind"

	"extpkg/packager/diagnostic"
	"extpkg/transforms/jsontree"
)

// Violation is one way in which settings break a schema, or a schema its draft.
// manifest.Violation is the public form, and describes the fields.
type Violation struct {
	Path                   string
	Message                string
	Start, End             int
	Keyword, Key           string
	SchemaStart, SchemaEnd int
}

// explainer turns the library's tree of errors into violations.
type explainer struct {
	// subject is what messages call the value as a whole. It is empty for a schema.
	subject string
	value   *jsontree.Value
	// schema is nil if it is a draft's own.
	schema *jsontree.Value
}

// complaint is a violation that is not yet put in words, so that the branches of a union can be merged.
type complaint struct {
	steps        []string
	keyword, key string
	// location is that of the subschema with the keyword.
	location string
	// text completes the sentence that begins with the path.
	text string
	// types and choices are what "type" and "enum" would have accepted.
	types, choices []string
}

func (e explainer) explain(err error) []Violation {
	complaints := []complaint{{text: "cannot be checked: the schema's references take too many steps"}}
	if invalid, ok := errors.AsType[*library.ValidationError](err); ok {
		complaints = e.complaints(invalid)
	}
	violations := make([]Violation, len(complaints))
	for i, c := range complaints {
		violations[i] = e.violation(c)
	}
	slices.SortFunc(violations, func(a, b Violation) int {
		return cmp.Or(a.Start-b.Start, strings.Compare(a.Message, b.Message), a.SchemaStart-b.SchemaStart)
	})
	return slices.CompactFunc(violations, func(a, b Violation) bool { return a.Message == b.Message })
}

func (e explainer) complaints(err *library.ValidationError) []complaint {
	c := complaint{steps: err.InstanceLocation, location: err.SchemaURL}
	if path := err.ErrorKind.KeywordPath(); len(path) > 0 {
		c.keyword = path[0]
	}
	switch cause := err.ErrorKind.(type) {
	case *kind.Schema, *kind.Group, *kind.Reference, *kind.AllOf:
		var all []complaint
		for _, inner := range err.Causes {
			all = append(all, e.complaints(inner)...)
		}
		return all
	case *kind.AnyOf, *kind.OneOf:
		if len(err.Causes) > 0 {
			return e.nearestBranch(len(c.steps), err.Causes)
		}
	case *kind.Required:
		return forEachKey(c, cause.Missing, "is required")
	case *kind.Dependency:
		c.keyword = "dependencies"
		return forEachKey(c, cause.Missing, "is required when "+strconv.Quote(cause.Prop)+" is set")
	case *kind.DependentRequired:
		return forEachKey(c, cause.Missing, "is required when "+strconv.Quote(cause.Prop)+" is set")
	case *kind.AdditionalProperties:
		return forEachKey(c, cause.Properties, notAllowed)
	case *kind.PropertyNames:
		// The library goes on writing to the slice that it gave as this error's location.
		c.steps, _ = stepsToKey(e.value, len(c.steps), cause.Property)
		c.location = strings.TrimSuffix(c.location, "/propertyNames")
		return forEachKey(c, []string{cause.Property}, "has a name that the schema does not allow")
	case *kind.Not:
		c.keyword = "not"
	case *kind.Type:
		c.types = cause.Want
	case *kind.Enum:
		c.choices = choices(cause.Want...)
	case *kind.Const:
		c.choices = choices(cause.Want)
	case *kind.Format:
		if e.schema == nil && cause.Want == "regex" {
			c.text = "is not an ECMAScript pattern: " + cause.Err.Error()
			return []complaint{c}
		}
	}
	c.text = describe(err.ErrorKind)
	return []complaint{c}
}

func forEachKey(c complaint, keys []string, text string) []complaint {
	all := make([]complaint, len(keys))
	for i, key := range keys {
		all[i] = c
		all[i].key, all[i].text = key, text
	}
	return all
}

// stepsToKey finds the first object at a depth that has a key.
func stepsToKey(value *jsontree.Value, depth int, key string) (steps []string, found bool) {
	if depth == 0 {
		return nil, value.Get(key) != nil
	}
	children := slices.Clone(value.Members)
	for i, item := range value.Items {
		children = append(children, jsontree.Member{Key: strconv.Itoa(i), Value: item})
	}
	for _, child := range children {
		if rest, found := stepsToKey(child.Value, depth-1, key); found {
			return append([]string{child.Key}, rest...), true
		}
	}
	return nil, false
}

func (e explainer) violation(c complaint) Violation {
	value, path, subject := e.value, "", e.subject
	for _, step := range c.steps {
		if value.Is(jsontree.Array) {
			path += "[" + step + "]"
			subject += "[" + step + "]"
		} else {
			path += "." + step
			subject = WithKey(subject, step)
		}
		value = cmp.Or(child(value, step), value)
	}
	v := Violation{
		Path: strings.TrimPrefix(path, "."), Start: value.Start, End: value.End,
		Keyword: c.keyword, Key: c.key,
	}
	if c.key != "" {
		subject = WithKey(subject, c.key)
		if member, present := Member(value, c.key); present {
			v.Start, v.End = member.KeyStart, member.KeyEnd
		}
	}
	v.Message = cmp.Or(subject, "it") + " " + c.text

	subschema := cmp.Or(locate(e.schema, c.location), e.schema)
	if keyword, present := Member(subschema, c.keyword); present {
		v.SchemaStart, v.SchemaEnd = keyword.KeyStart, keyword.Value.End
	} else if subschema != nil {
		v.SchemaStart, v.SchemaEnd = subschema.Start, subschema.End
	}
	if c.keyword == "additionalProperties" {
		if hint := diagnostic.Suggest(c.key, keysOf(subschema.Get("properties"))); hint != "" {
			v.Message += "; " + hint
		}
	}
	return v
}

// WithKey extends a path as JavaScript would write it.
func WithKey(path, key string) string {
	isOdd := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '$' }
	switch {
	case key == "" || strings.ContainsFunc(key, isOdd):
		return path + "[" + strconv.Quote(key) + "]"
	case path == "":
		return key
	default:
		return path + "." + key
	}
}

func keysOf(object *jsontree.Value) []string {
	var keys []string
	for _, member := range object.Fields() {
		keys = append(keys, member.Key)
	}
	return keys
}
