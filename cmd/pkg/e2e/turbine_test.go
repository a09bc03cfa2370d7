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

// writeProperty saves a property as the one of the extension in dir, and returns its path.
func writeProperty(t *testing.T, dir string, property object) string {
	t.Helper()
	text, err := json.Marshal(property)
	if err != nil {
		t.Fatal(err)
	}
	const name = ".sandbox/property.json"
	return filepath.Join(writeFiles(t, dir, map[string]string{name: string(text)}), name)
}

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

// interfaceProperty has a rule for each corner of what the engine offers to modules and pages.
func interfaceProperty() object {
	expressions := []string{
		`Object.getOwnPropertyNames(_satellite).sort()`,
		`[turbine.buildInfo, turbine.buildInfo.environment, turbine.getHostedLibFileUrl('a.min.js'), _satellite.company]`,
		`[turbine.getExtensionSettings(), turbine.getDataElementValue('absent'), turbine.replaceTokens('%event.$type%', event)]`,
		`[typeof turbine.getSharedModule('probe', 'obey'), turbine.getSharedModule('probe', 'action'), turbine.getSharedModule('x', 'y')]`,
		`[event.type, Object.keys(event), _satellite.getVisitorId(), _satellite.pageBottom(), _satellite.track('x'), 'container' in _satellite]`,
		`[_satellite.setVar('a', {b: 1}), _satellite.getVar('a.b'), _satellite.getVar('a.c.d'), _satellite.getVar('event.$type', event)]`,
		`[turbine.logger.info('i', 1), _satellite.logger.debug('d'), _satellite.notify('n', 5), _satellite.notify('n')]`,
		`[turbine.onDebugChanged(record), _satellite.setDebug(false), turbine.logger.log('quiet'), turbine.debugEnabled, _satellite.setDebug(true)]`,
		`[_satellite.setCookie('c', 1, 2), _satellite.readCookie('c'), _satellite.removeCookie('c'), _satellite.cookie.get('c')]`,
		`[require('@adobe/reactor-window') === window, require('@adobe/reactor-document') === document, require('@adobe/reactor-promise') === Promise]`,
		`(require('@adobe/reactor-load-script')('/w.js'), document.head.innerHTML)`,
		`require('lodash')`, `require('./absent')`, `require('../lib/./obey.js').length`,
	}
	var rules []object
	for _, expression := range expressions {
		rules = append(rules, object{
			"events":  []object{{"modulePath": "probe/lib/event.js"}},
			"actions": []object{{"modulePath": "probe/lib/evaluate.js", "settings": object{"code": "return " + expression}}},
		})
	}
	return object{"rules": rules, "extensions": object{"probe": object{"settings": object{"token": "%custom.list%"}}}}
}

func TestTheEngineBehavesAsTurbineDoes(t *testing.T) {
	const seeds = 60
	out, turbine := t.TempDir(), npmPath(t, "@adobe/reactor-turbine/dist/engine.js")
	var names, libraries []string
	bundle := func(name, dir, script string, args ...string) {
		names = append(names, name)
		for _, engine := range []string{"", turbine} {
			folder := filepath.Join(out, fmt.Sprint(len(libraries)))
			minify := fmt.Sprint("--minify=", script == "launch.min.js")
			mustPkg(t, dir, append([]string{"bundle", "--out", folder, "--engine", engine, minify}, args...)...)
			libraries = append(libraries, filepath.Join(folder, script))
		}
	}
	bundle("the example", copyExample(t, "tags-web"), "launch.js")
	for _, script := range []string{"launch.js", "launch.min.js"} {
		bundle("the interface in "+script, "testdata/probe", script, "--property", writeProperty(t, out, interfaceProperty()))
	}
	for seed := range uint64(seeds) {
		bundle(fmt.Sprint("seed ", seed), "testdata/probe", "launch.js", "--property", writeProperty(t, out, randomProperty(seed)))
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
	for _, wanted := range []string{"ruleCompleted", "ruleConditionFailed", "ruleActionFailed", "A timeout", "circular", "Showed", "evaluated"} {
		if !strings.Contains(everything, wanted) {
			t.Errorf("no property led to %q", wanted)
		}
	}
}
