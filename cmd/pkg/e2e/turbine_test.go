//go:build e2e

package e2e

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

type object = map[string]any

func pick[T any](r *rand.Rand, options ...T) T { return options[r.IntN(len(options))] }

func probeComponent(r *rand.Rand, module string) object {
	value := pick[any](r, true, true, true, false, nil, 0, 7, "", "  Mixed \t Case ", "%one%", "%two%", "<%one%|%three%>",
		"50% off %one%", "%unknown%", "%custom.list%", "%event.detail%", "%event.$rule.name%", "%target.id%", "%this.@cleanText%",
		"%this.getAttribute(data-x)%", "%this.missing%", []any{"%two%", object{"%one%": "%three%"}})
	return object{"modulePath": "probe/lib/" + module + ".js", "settings": object{
		"value": value, "delay": pick(r, 0, 0, 10, 30, 500),
		"outcome": pick(r, "return", "return", "return", "return", "return", "resolve", "resolve", "reject", "throw"),
	}}
}

// randomProperty uses the extension in testdata/probe.
func randomProperty(seed uint64) object {
	r := rand.New(rand.NewPCG(seed, 0))
	flag := func() bool { return r.IntN(3) == 0 }
	elements := object{}
	for _, name := range []string{"one", "two", "three"} {
		element := probeComponent(r, "value")
		element["cleanText"], element["forceLowerCase"] = flag(), flag()
		element["defaultValue"] = pick[any](r, nil, "", " The  Default")
		element["storageDuration"] = pick[any](r, nil, "pageview", "session", "visitor")
		elements[name] = element
	}
	components := func(module string, count int, options func() object) []object {
		list := []object{}
		for range count {
			component := options()
			maps.Copy(component, probeComponent(r, module))
			list = append(list, component)
		}
		return list
	}
	var rules []object
	for i := range 8 {
		rules = append(rules, object{
			"name":       fmt.Sprint("Rule ", i),
			"events":     components("event", 1+r.IntN(2), func() object { return object{"ruleOrder": pick(r, 1, 50, 50, 99)} }),
			"conditions": components("condition", r.IntN(3), func() object { return object{"negate": flag(), "timeout": 100} }),
			"actions":    components("action", r.IntN(4), func() object { return object{"delayNext": flag(), "timeout": 100} }),
		})
	}
	return object{
		"dataElements": elements, "rules": rules,
		"extensions": object{"probe": object{"settings": object{"site": pick(r, "plain", "%one%")}}},
		"property":   object{"settings": object{"ruleComponentSequencingEnabled": seed%2 == 0, "undefinedVarsReturnEmpty": flag()}},
	}
}

func TestTheEngineBehavesAsTurbineDoes(t *testing.T) {
	const seeds = 60
	out, turbine := t.TempDir(), referee(t, "@adobe/reactor-turbine/dist/engine.js")
	var names, libraries []string
	bundle := func(name, dir string, args ...string) {
		names = append(names, name)
		for _, engine := range []string{"", turbine} {
			folder := filepath.Join(out, fmt.Sprint(len(libraries)))
			mustPkg(t, dir, append([]string{"bundle", "--out", folder, "--engine", engine}, args...)...)
			libraries = append(libraries, filepath.Join(folder, "launch.js"))
		}
	}
	bundle("the example", copyExample(t, "tags-web"))
	for seed := range uint64(seeds) {
		property, err := json.Marshal(randomProperty(seed))
		if err != nil {
			t.Fatal(err)
		}
		writeFiles(t, out, map[string]string{"property.json": string(property)})
		bundle(fmt.Sprint("seed ", seed), "testdata/probe", "--property", filepath.Join(out, "property.json"))
	}
	var records [][]string
	if err := json.Unmarshal([]byte(mustNode(t, "testdata", append([]string{"record-libraries.js"}, libraries...)...)), &records); err != nil {
		t.Fatal(err)
	}
	for i, name := range names {
		ours, adobes := append(records[2*i], "(end)"), append(records[2*i+1], "(end)")
		for line := range min(len(ours), len(adobes)) {
			if ours[line] != adobes[line] {
				t.Errorf("%s, after %s\n    pkg: %s\nTurbine: %s", name, ours[max(0, line-1)], ours[line], adobes[line])
				break
			}
		}
	}
	everything := strings.Join(slices.Concat(records...), "\n")
	for _, wanted := range []string{"ruleCompleted", "ruleConditionFailed", "ruleActionFailed", "A timeout", "circular", "Showed"} {
		if !strings.Contains(everything, wanted) {
			t.Errorf("no property led to %q", wanted)
		}
	}
}
