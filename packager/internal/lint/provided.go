package lint

import (
	"fmt"
	"slices"
	"strings"

	"extpkg/packager/diagnostic"
	"extpkg/packager/internal/jsonschema"
	"extpkg/packager/manifest"
	"extpkg/transforms"
)

// provided is an object that the engine gives to modules.
type provided interface {
	// member returns the value under a key, which is unknown unless it is followed.
	member(key string) *value
	// lacks returns why the object can never have a key, or nil.
	lacks(key string) *absence
}

type absence struct {
	code          diagnostic.Code
	message, hint string
	// nearest is the key that the author most likely meant, or "".
	nearest string
}

// inheritedKeys are those that every object has, and those that libraries probe any object for.
var inheritedKeys = []string{
	"__proto__", "constructor", "hasOwnProperty", "isPrototypeOf", "propertyIsEnumerable", "toLocaleString",
	"toString", "valueOf", "then", "toJSON", "__esModule",
}

// engineObject is a part of the engine's API.
type engineObject struct {
	name string
	// keys is nil if reads of the object are not checked.
	keys     []string
	followed map[string]*value
}

func (o *engineObject) member(key string) *value {
	if v := o.followed[key]; v != nil {
		return v
	}
	return unknown
}

func (o *engineObject) lacks(key string) *absence {
	if o.keys == nil || slices.Contains(o.keys, key) {
		return nil
	}
	a := &absence{
		code: codeTurbineMember, message: fmt.Sprintf("%s has no member %q", o.name, key),
		nearest: diagnostic.Nearest(key, o.keys), hint: diagnostic.Suggest(key, o.keys),
	}
	if a.hint == "" {
		a.hint = "it has " + listKeys(o.keys)
	}
	return a
}

func returning(result *value) *value { return &value{function: &function{result: holding(result)}} }

func newTurbine(extensionSettings *value) *value {
	logger := &engineObject{name: "turbine.logger", keys: []string{"debug", "error", "info", "log", "warn"}}
	return &value{provided: &engineObject{
		name: "turbine",
		keys: []string{
			"buildInfo", "debugEnabled", "environment", "getDataElementValue", "getExtensionSettings",
			"getHostedLibFileUrl", "getSharedModule", "logger", "onDebugChanged", "property", "propertySettings",
			"replaceTokens",
		},
		followed: map[string]*value{"logger": {provided: logger}, "getExtensionSettings": returning(extensionSettings)},
	}}
}

// edgeTurbine is what the name turbine means in an edge module, where it is not defined.
type edgeTurbine struct{ variable *cell }

func (edgeTurbine) member(string) *value { return unknown }

func (t edgeTurbine) lacks(string) *absence {
	if t.variable.tested == testedForPresence {
		return nil
	}
	return &absence{
		code: codeTurbineMember, message: "an edge module has no turbine",
		hint: "use the utils in the module's argument, such as utils.logger and utils.getExtensionSettings",
	}
}

// newEdgeContext returns the argument of an edge module.
func newEdgeContext(settings, extensionSettings *value) *value {
	utils := &engineObject{followed: map[string]*value{
		"getSettings": returning(settings), "getExtensionSettings": returning(extensionSettings),
	}}
	return &value{provided: &engineObject{followed: map[string]*value{"utils": {provided: utils}}}}
}

const (
	// anyItem is the key under which the items of an array are kept.
	anyItem = "[]"
	// maxSettingsDepth ends the following of a schema that refers to itself.
	maxSettingsDepth = 6
)

// settingsObject is a type's settings, or an object or array inside them.
type settingsObject struct {
	owner *manifest.Type
	path  transforms.Path
	// shapes are the ways in which the schema lets it be an object or an array.
	shapes  []shape
	isArray bool
	self    *value
	parent  *value
}

func newSettings(t *manifest.Type) *value {
	if t == nil || t.CompiledSchema() == nil {
		return unknown
	}
	shapes := shape(nil).shapes(t.CompiledSchema().Root())
	shapes = slices.DeleteFunc(shapes, func(s shape) bool { return !s.types().has(objectType) })
	return (&settingsObject{owner: t, shapes: shapes}).asValue()
}

func (o *settingsObject) asValue() *value {
	if len(o.shapes) == 0 {
		return unknown
	}
	o.self = &value{provided: o}
	return o.self
}

func isSettingsArray(v *value) bool {
	settings, ok := v.provided.(*settingsObject)
	return ok && settings.isArray
}

func (o *settingsObject) member(key string) *value {
	if len(o.path) >= maxSettingsDepth || o.isArray != (key == anyItem) {
		return unknown
	}
	child := &settingsObject{owner: o.owner, parent: o.self, path: o.pathTo(key)}
	var all types
	for _, s := range o.shapes {
		if forbidder, _ := s.forbidder(key); forbidder != nil && !o.isArray {
			continue
		}
		schemas := s.field(key)
		if o.isArray {
			schemas = s.items()
		}
		shapes := shape(nil).shapes(schemas...)
		if shapes == nil || len(child.shapes) > maxShapes {
			return unknown
		}
		for _, inner := range shapes {
			intended := containerType(inner)
			all |= intended
			if intended.has(objectType | arrayType) {
				child.shapes = append(child.shapes, inner)
			}
		}
	}
	// A string may be a data element token, which the engine replaces by a value of any kind.
	all &^= nullType
	if all != objectType && all != arrayType {
		return unknown
	}
	child.isArray = all == arrayType
	return child.asValue()
}

// containerType is the declared type, or that of a schema which closes an object without declaring it one.
func containerType(s shape) types {
	isClosed := func(n *node) bool { return n.AdditionalProperties == false }
	if s.types() == anyType && slices.ContainsFunc(s, isClosed) {
		return objectType
	}
	return s.types()
}

func (o *settingsObject) pathTo(key string) transforms.Path {
	step := transforms.Step{Key: key}
	if o.isArray {
		step = transforms.Step{Each: true}
	}
	return append(slices.Clip(o.path), step)
}

func (o *settingsObject) lacks(key string) *absence {
	if o.isArray || o.isAdded(key) {
		return nil
	}
	name := "settings"
	if len(o.path) > 0 {
		name += "." + o.path.String()
	}
	name = jsonschema.WithKey(name, key)
	for _, t := range o.owner.Transforms {
		if t.Type == "remove" && slices.Equal(t.Path, o.pathTo(key)) {
			return &absence{
				code:    codeSettingRead,
				message: fmt.Sprintf("%s is always undefined: a remove transform of %s drops it", name, o.owner.ID()),
				hint:    "delete the transform, unless the value is a secret that must not be published",
			}
		}
	}
	for _, s := range o.shapes {
		if forbidder, _ := s.forbidder(key); forbidder == nil {
			return nil
		}
	}
	declared := slices.Concat(o.shapes...).declaredKeys()
	a := &absence{
		code:    codeSettingRead,
		message: fmt.Sprintf("%s is always undefined: the schema of %s does not allow that key", name, o.owner.ID()),
		nearest: diagnostic.Nearest(key, declared), hint: diagnostic.Suggest(key, declared),
	}
	if a.hint == "" {
		a.hint = "add it to the schema if the view saves it; the schema has " + listKeys(declared)
	}
	return a
}

// isAdded reports whether a transform puts something at or below a key.
func (o *settingsObject) isAdded(key string) bool {
	path := o.pathTo(key)
	for _, t := range o.owner.Transforms {
		if t.Type == "add" && len(t.Path) >= len(path) && slices.Equal(t.Path[:len(path)], path) {
			return true
		}
		if t.Type == "customCode" && key == "isExternal" {
			return true
		}
	}
	return false
}

func listKeys(keys []string) string {
	const most = 12
	switch {
	case len(keys) == 0:
		return "no keys"
	case len(keys) > most:
		return fmt.Sprintf("%s and %d more", strings.Join(keys[:most], ", "), len(keys)-most)
	default:
		return strings.Join(keys, ", ")
	}
}
