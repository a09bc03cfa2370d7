package tagshost

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"extpkg/packager/manifest"
	"extpkg/transforms"
	"extpkg/transforms/jsontree"
)

// carryOver turns a container.js's settings back into what views save. It fails rather than lose any code.
func carryOver(root *jsontree.Value, s *snapshot) error {
	types := map[string]*manifest.Type{}
	for _, extension := range s.available() {
		for _, t := range extension.Manifest.Types {
			types[string(t.Kind)+" "+extension.Manifest.Name+"/"+t.LibPath] = t
		}
	}
	var errs []error
	restore := func(kind manifest.Kind, modulePath string, owner *jsontree.Value) {
		if t := types[string(kind)+" "+modulePath]; t != nil {
			for _, transform := range t.Transforms {
				for _, value := range transform.Path.Reach(owner.Get("settings")) {
					errs = append(errs, s.undo(transform, value, owner.Get("settings")))
				}
			}
		}
	}
	for _, extension := range root.Get("extensions").Fields() {
		restore(manifest.Configuration, extension.Key+"/", extension.Value)
	}
	for _, element := range root.Get("dataElements").Fields() {
		restore(manifest.DataElements, element.Value.Get("modulePath").Str(), element.Value)
	}
	for _, rule := range root.Get("rules").List() {
		for _, kind := range []manifest.Kind{manifest.Events, manifest.Conditions, manifest.Actions} {
			for _, component := range rule.Get(string(kind)).List() {
				restore(kind, component.Get("modulePath").Str(), component)
				if order := component.Get("order"); order.Is(jsontree.Number) && component.Get("ruleOrder") == nil {
					component.Set("ruleOrder", order).Delete("order")
				}
			}
		}
	}
	if place := firstFunction(root, "container"); place != "" {
		errs = append(errs, fmt.Errorf("%s is a function, and its type has no function transform there", place))
	}
	if err := errors.Join(errs...); err != nil {
		return fmt.Errorf("container.js cannot be carried over: %w", err)
	}
	return nil
}

func (s *snapshot) undo(transform transforms.Transform, value, settings *jsontree.Value) error {
	if transform.Type == "function" && value.Kind == jsontree.Code {
		*value = *jsontree.NewString(bodyOf(value.Text, transform.Parameters))
	}
	external := transform.Type == "customCode" && settings.Get("isExternal").True()
	if !value.Is(jsontree.String) || transform.Type != "file" && !external {
		return nil
	}
	source, err := s.extension.Tree.ReadSource(".sandbox/files/"+path.Base(value.Text), maxPropertySize)
	if err != nil {
		return fmt.Errorf("the code behind %q: %w", value.Text, err)
	}
	*value = *jsontree.NewString(source.Text)
	if external {
		settings.Delete("isExternal")
		return unregister(value)
	}
	return nil
}

// unregister takes custom code out of the call to _satellite.__registerScript that holds it.
func unregister(script *jsontree.Value) error {
	_, arguments, _ := strings.Cut(script.Text, ",")
	code, err := jsontree.Parse(strings.TrimRight(arguments, "); \r\n"))
	if err != nil {
		return fmt.Errorf("a file of custom code does not hold one JSON string: %w", err)
	}
	*script = *code
	return nil
}

// bodyOf unwraps a function that has the declared parameters, and calls any other.
func bodyOf(function string, parameters []string) string {
	head, body, _ := strings.Cut(function, "{")
	written := strings.FieldsFunc(head, func(r rune) bool { return strings.ContainsRune("(), \t\r\n", r) })
	if slices.Equal(written, append([]string{"function"}, parameters...)) {
		return strings.TrimSpace(strings.TrimSuffix(body, "}"))
	}
	return "return (" + function + ").apply(this, arguments);"
}

func firstFunction(value *jsontree.Value, place string) string {
	if value.Kind == jsontree.Code {
		return place
	}
	for i, item := range value.Items {
		if found := firstFunction(item, fmt.Sprintf("%s[%d]", place, i)); found != "" {
			return found
		}
	}
	for _, member := range value.Members {
		if found := firstFunction(member.Value, place+"."+member.Key); found != "" {
			return found
		}
	}
	return ""
}
