package replay

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"extpkg/packager/manifest"
	"extpkg/transforms"
	"extpkg/transforms/jsontree"
)

// movedFileURL matches the names that Adobe's builder and pkg bundle give to code that they move out of settings.
var movedFileURL = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\S*/((RC|EX|DE)[0-9a-f]+-[^/\s]+|files/[0-9a-f]{20})\.js$`)
})

func isMovedFile(value *jsontree.Value) bool {
	return strings.HasSuffix(value.Str(), ".js") && movedFileURL().MatchString(value.Text)
}

// transformChanges says where published settings show other transforms than the type now has.
func (l *publishedLibrary) transformChanges(t *manifest.Type, settings *jsontree.Value) []string {
	var changes []string
	explained := map[*jsontree.Value]bool{}
	for _, transform := range t.Transforms {
		for _, value := range transform.Path.Reach(settings) {
			explained[value] = true
			if change := l.mismatch(transform, value); change != "" {
				changes = append(changes, fmt.Sprintf("settings.%s %s", transform.Path, change))
			}
		}
		if transform.Type == "add" && lacksAddedKey(settings, transform.Path) {
			changes = append(changes, fmt.Sprintf("settings.%s is now added, and was not", transform.Path))
		}
	}
	walkValues(settings, nil, func(value *jsontree.Value, keys []string) {
		if explained[value] {
			return
		}
		if l.isFunction(value) {
			changes = append(changes, "settings."+strings.Join(keys, ".")+" was made a function, and no longer is")
		} else if isMovedFile(value) {
			changes = append(changes, "settings."+strings.Join(keys, ".")+" was moved to a file, and no longer is")
		}
	})
	return changes
}

func (l *publishedLibrary) isFunction(value *jsontree.Value) bool {
	return value.Is(jsontree.Code) && l.parameters[value.Start] != nil
}

// mismatch says why a published value cannot be this transform's result, or returns "".
func (l *publishedLibrary) mismatch(transform transforms.Transform, value *jsontree.Value) string {
	if transform.Type == "remove" {
		return "is now removed, and was not"
	}
	// What Adobe's builder does with an empty value is not known.
	if value.Is(jsontree.Null) || value.Is(jsontree.String) && value.Text == "" {
		return ""
	}
	switch transform.Type {
	case "function":
		if !l.isFunction(value) {
			return "is now made a function, and was not"
		}
		return l.parameterMismatch(l.parameters[value.Start], transform.Parameters)
	case "file":
		if !isScriptURL(value.Str()) {
			return "is now moved to a file, and was not"
		}
	case "customCode":
		if l.isFunction(value) {
			return "was made a function, and no longer is"
		}
	}
	return ""
}

func (l *publishedLibrary) parameterMismatch(published, declared []string) string {
	if !l.isMinified() && !slices.Equal(published, declared) {
		return fmt.Sprintf("now takes the parameters (%s), and took (%s)",
			strings.Join(declared, ", "), strings.Join(published, ", "))
	}
	// A minifier renames parameters and drops unused ones, but never adds one.
	if len(published) > len(declared) {
		return "now takes fewer parameters"
	}
	return ""
}

func lacksAddedKey(settings *jsontree.Value, path transforms.Path) bool {
	parents, last := splitPath(settings, path)
	return !last.Each && slices.ContainsFunc(parents, func(parent *jsontree.Value) bool {
		return parent.Is(jsontree.Object) && parent.Get(last.Key) == nil
	})
}

func isScriptURL(text string) bool {
	return strings.HasSuffix(text, ".js") && strings.Contains(text, "/") && !strings.ContainsAny(text, " \t\r\n")
}
