package jsontree

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
)

const maxDepth = 256

// SyntaxError says where and why a text is not JSON.
type SyntaxError struct {
	Offset        int
	Message, Hint string
}

func (e *SyntaxError) Error() string { return e.Message }

// Parse reads one JSON value. Its error is a *SyntaxError. As in JavaScript, a
// repeated key keeps its first position and its last value.
func Parse(text string) (*Value, error) {
	value, _, err := ParseWithRepeats(text)
	return value, err
}

// ParseWithRepeats is Parse that also returns the members that replaced an earlier one.
func ParseWithRepeats(text string) (*Value, []Member, error) {
	p := parser{text: text, decoder: jsontext.NewDecoder(strings.NewReader(text),
		jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))}
	value, err := p.value(0)
	if err != nil {
		return nil, nil, explain(text, err)
	}
	if rest := strings.TrimLeft(text[value.End:], space); rest != "" {
		return nil, nil, &SyntaxError{
			Offset:  len(text) - len(rest),
			Message: "text follows the end of the JSON value",
			Hint:    "look for a closing brace too many above",
		}
	}
	return value, p.repeats, nil
}

const space = " \t\r\n"

type parser struct {
	text    string
	decoder *jsontext.Decoder
	repeats []Member
}

func (p *parser) value(depth int) (*Value, error) {
	before := int(p.decoder.InputOffset())
	token, err := p.decoder.ReadToken()
	if err != nil {
		return nil, err
	}
	v := &Value{End: int(p.decoder.InputOffset())}
	literal := strings.TrimLeft(p.text[before:v.End], space+",:")
	v.Start = v.End - len(literal)
	if depth > maxDepth {
		return nil, &SyntaxError{Offset: v.Start,
			Message: fmt.Sprintf("JSON is nested deeper than the limit of %d levels", maxDepth)}
	}
	switch literal[0] {
	case 't', 'f':
		v.Kind, v.Text = Bool, literal
	case '"':
		v.Kind, v.Text = String, token.String()
		if strings.Contains(v.Text, "\uFFFD") {
			v.literal = strings.ToValidUTF8(literal, "\uFFFD")
		}
	case '[':
		v.Kind = Array
		return v, p.items(v, depth)
	case '{':
		v.Kind = Object
		return v, p.members(v, depth)
	case 'n':
		v.Kind = Null
	default:
		v.Kind, v.Text = Number, literal
	}
	return v, nil
}

func (p *parser) items(array *Value, depth int) error {
	for p.decoder.PeekKind() != ']' {
		item, err := p.value(depth + 1)
		if err != nil {
			return err
		}
		array.Items = append(array.Items, item)
	}
	return p.finish(array)
}

func (p *parser) members(object *Value, depth int) error {
	positions := map[string]int{}
	for p.decoder.PeekKind() != '}' {
		key, err := p.value(depth + 1)
		if err != nil {
			return err
		}
		value, err := p.value(depth + 1)
		if err != nil {
			return err
		}
		member := Member{Key: key.Text, KeyStart: key.Start, KeyEnd: key.End, Value: value}
		if i, repeated := positions[key.Text]; repeated {
			object.Members[i] = member
			p.repeats = append(p.repeats, member)
			continue
		}
		positions[key.Text] = len(object.Members)
		object.Members = append(object.Members, member)
	}
	return p.finish(object)
}

func (p *parser) finish(container *Value) error {
	_, err := p.decoder.ReadToken()
	container.End = int(p.decoder.InputOffset())
	return err
}

// explain names the mistakes that people make when they write JSON by hand.
func explain(text string, err error) *SyntaxError {
	if own, ok := errors.AsType[*SyntaxError](err); ok {
		return own
	}
	if strings.TrimSpace(text) == "" {
		return &SyntaxError{Message: "there is no JSON value: the text is empty"}
	}
	cause, ok := errors.AsType[*jsontext.SyntacticError](err)
	if !ok || errors.Is(err, io.ErrUnexpectedEOF) {
		return &SyntaxError{
			Offset:  len(strings.TrimRight(text, space)),
			Message: "the JSON ends too early",
			Hint:    "a closing quote, bracket or brace is missing",
		}
	}
	offset := min(int(cause.ByteOffset), len(text))
	problem := &SyntaxError{Offset: offset, Message: cause.Err.Error()}
	rest, before := text[offset:], strings.TrimRight(text[:offset], space)
	starts := func(text, characters string) bool { return text != "" && strings.IndexAny(text, characters) == 0 }
	switch {
	case starts(rest, ",") && starts(strings.TrimLeft(rest[1:], space), "]}"):
		return trailingComma(offset)
	case starts(rest, "]}") && strings.HasSuffix(before, ","):
		return trailingComma(len(before) - 1)
	case strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "/*"):
		problem.Message, problem.Hint = "JSON allows no comments", "remove this comment"
	case starts(rest, "'“”‘’"):
		problem.Hint = `strings and keys go in straight double quotes (")`
	case strings.Contains(problem.Message, "expecting ','"):
		problem.Hint = "is a comma missing before this?"
	case strings.Contains(problem.Message, "escape"):
		problem.Hint = `write a backslash as \\, and paths with forward slashes`
	}
	return problem
}

func trailingComma(offset int) *SyntaxError {
	return &SyntaxError{Offset: offset, Message: "JSON allows no comma after the last item", Hint: "remove this comma"}
}
