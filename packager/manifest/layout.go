package manifest

import (
	"slices"

	"extpkg/transforms/jsontree"
)

// manifestRule is the manifest's layout on its platform. An unknown platform is held to web's.
func (c *checker) manifestRule() rule {
	common := []field{
		required("name", text(name)),
		required("platform", oneOf(Web, Edge, Mobile)),
		required("version", text(version)),
		required("displayName", text()),
		required("description", text()),
		required("author",
			openObject(required("name", text()), optional("url", text(absoluteURL)), optional("email", text(email)))),
		required("viewBasePath", text(relativePath(""))),
		optional("iconPath", text(relativePath(".svg"))),
		optional("exchangeUrl", text(exchangeURL)),
	}
	if c.platform == Mobile {
		return object(append(common, mobileFields()...)...)
	}
	script := text(relativePath(".js"))
	settings := []field{required("schema", openObject()), optional("transforms", listOf(transformRule))}
	types := listOf(object(slices.Concat(typeFields(), settings, []field{required("libPath", script)})...))
	common = append(common,
		optional("releaseNotesUrl", text(absoluteURL)),
		optional("main", script),
		optional("configuration", object(append(settings, required("viewPath", text(viewPath)))...)),
		optional("conditions", types), optional("actions", types), optional("dataElements", types),
		optional("sharedModules", listOf(object(required("name", text(name)), required("libPath", script)))),
	)
	if c.platform == Edge {
		return object(common...)
	}
	return object(append(common,
		optional("events", types),
		optional("hostedLibFiles", listOf(script)),
		optional("preprocessingVariables", nonEmptyListOf(
			object(required("key", text()), required("path", text()), required("default", scalar)))),
	)...)
}

func typeFields() []field {
	return []field{
		required("name", text(name)), required("displayName", text()),
		optional("categoryName", text()), optional("viewPath", text(viewPath)),
	}
}

func transformRule(c *checker, label string, v *jsontree.Value) {
	types := []string{"function", "file", "remove", "add", "customCode"}
	if c.platform == Edge {
		types = []string{"function", "remove"}
		label += " of an edge extension"
	}
	fields := []field{required("type", oneOf(types...)), required("propertyPath", text())}
	kind := v.Get("type").Str()
	switch {
	case kind == "customCode" || !slices.Contains(types, kind):
		openObject(fields[0])(c, label, v)
		return
	case kind == "function":
		fields = append(fields, optional("parameters", listOf(text())))
	case kind == "add":
		fields = append(fields, required("reservedKey", oneOf("originId", "name")))
	}
	object(fields...)(c, label, v)
}

func scalar(c *checker, label string, v *jsontree.Value) {
	if !v.Is(jsontree.Bool) && !v.Is(jsontree.Number) && !v.Is(jsontree.String) {
		c.fail(codeWrongType, v, "", "%s must be a boolean, a number or a string, not %s", label, v.Kind)
	}
}
