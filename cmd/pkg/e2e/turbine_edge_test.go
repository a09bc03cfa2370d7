//go:build e2e

package e2e

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// randomEdgeProperty uses the extension in testdata/edge-probe.
func randomEdgeProperty(seed uint64) object {
	r := rand.New(rand.NewPCG(seed, 0))
	component := func(values ...any) object {
		return object{"modulePath": "probe/obey.js", "id": "RC1", "name": "Step", "settings": object{
			"value": pick(r, values...), "outcome": pick(r, "return", "return", "return", "return", "resolve", "resolve", "reject", "throw"),
		}}
	}
	elements := object{}
	// There is no cycle, since Adobe's engine never returns from one.
	for _, named := range [][2]string{{"one", "plain"}, {"two", "{{one}}"}} {
		element := component(true, nil, "  Mixed \t Case ", named[1])
		element["defaultValue"] = pick[any](r, nil, " The  Default")
		element["cleanText"], element["forceLowerCase"] = pick(r, true, false), pick(r, true, false)
		elements[named[0]] = element
	}
	var rules []object
	for i := range 12 {
		conditions, actions := []object{}, []object{}
		for range r.IntN(3) {
			condition := component(true, true, true, true, false, 1, "{{one}}")
			condition["negate"] = pick(r, false, false, true)
			conditions = append(conditions, condition)
		}
		for range r.IntN(4) {
			actions = append(actions, component(nil, 0, "text", object{"a": 1}, "{{one}}", "{{two}}", "{{unknown}}"))
		}
		rules = append(rules, object{"id": fmt.Sprint("RL", i), "name": fmt.Sprint("Rule ", i), "conditions": conditions, "actions": actions})
	}
	return object{"dataElements": elements, "rules": rules, "extensions": object{"probe": object{"settings": object{"value": "site"}}}}
}

// edgeRecord lists a report's outcomes, its requests and the probe's logs. Rules run side by side, so the lines are sorted.
func edgeRecord(t *testing.T, text string) []string {
	t.Helper()
	var report struct {
		Rules    []struct{ Name, Status string }
		Logs     []struct{ Text string }
		Requests []struct {
			URL     string
			Headers map[string]string
		}
	}
	if err := json.Unmarshal([]byte(text), &report); err != nil {
		t.Fatalf("%v: %s", err, text)
	}
	var lines []string
	for _, rule := range report.Rules {
		lines = append(lines, rule.Name+": "+rule.Status)
	}
	for _, request := range report.Requests {
		lines = append(lines, fmt.Sprint(request.URL, " ", request.Headers))
	}
	for _, log := range report.Logs {
		if line, ok := strings.CutPrefix(log.Text, "probe: "); ok {
			lines = append(lines, line)
		}
	}
	slices.Sort(lines)
	return append(lines, "(end)")
}

func TestTheEdgeEngineBehavesAsAdobesDoes(t *testing.T) {
	const request = `{"event": {"xdm": {}, "data": {"calls": 0}}, "request": {"header": {"a": "b"}}}`
	dir, everything := copyFolder(t, "testdata/edge-probe"), ""
	for seed := range uint64(15) {
		adobes := edgeRecord(t, mustNode(t, "testdata", "record-edge.js", writeProperty(t, dir, randomEdgeProperty(seed)), request, dir))
		ours := edgeRecord(t, runProgram(t, dir, pkgBinary, "run", "--event", request, "--format", "json").stdout)
		for line := range min(len(ours), len(adobes)) {
			if ours[line] != adobes[line] {
				t.Errorf("seed %d\n  pkg: %s\nAdobe: %s", seed, ours[line], adobes[line])
				break
			}
		}
		everything += strings.Join(ours, "\n")
	}
	for _, wanted := range []string{": success", ": condition_not_met", ": failed", `"ruleStash":{"probe"`} {
		if !strings.Contains(everything, wanted) {
			t.Errorf("no property led to %q", wanted)
		}
	}
}

func TestCoreEdgeModulesGiveTheSameUnderBothEngines(t *testing.T) {
	const request = `{"event": {"xdm": {"page": "Shop", "total": 7, "environment": {"ipV4": "192.0.2.1"}}}, "request": {}}`
	use := func(module string, settings object) object {
		return object{"modulePath": "core/src/lib/" + module + ".js", "settings": settings}
	}
	elements := object{
		"page":   use("dataElements/path", object{"path": "arc.event.xdm.page"}),
		"double": use("dataElements/customCode", object{"source": "return arc.event.xdm.total * 2;"}),
		"ip":     use("dataElements/ip", object{}),
		"secret": use("dataElements/secret", object{}),
	}
	report := use("actions/customCode", object{"keyName": "last", "source": "utils.logger.log('probe: ' + JSON.stringify(arc.ruleStash));"})
	var rules []object
	addRule := func(name string, condition object) {
		stash := use("actions/customCode", object{"keyName": "{{" + name + "}}", "source": "return utils.getRule().name;"})
		rules = append(rules, object{"id": "RL", "name": fmt.Sprint(name, len(rules)), "conditions": []object{condition}, "actions": []object{stash, report}})
	}
	for name := range elements {
		addRule(name, use("conditions/customCode", object{"source": "return true;"}))
	}
	for _, operator := range []string{"equals", "doesNotEqual", "contains", "startsWith", "matchesRegex"} {
		addRule("page", use("conditions/valueComparison", object{"leftOperand": "{{page}}", "comparison": object{"operator": operator}, "rightOperand": "Sho"}))
	}
	dir := copyFolder(t, filepath.Dir(npmPath(t, "@adobe/reactor-extension-core-edge/extension.json")))
	property := writeProperty(t, dir, object{"dataElements": elements, "rules": rules, "extensions": object{"core": object{"settings": object{}}}})
	adobes := edgeRecord(t, mustNode(t, "testdata", "record-edge.js", property, request, dir))
	output := runProgram(t, dir, pkgBinary, "run", "--event", request, "--format", "json").stdout
	if ours := edgeRecord(t, output); !slices.Equal(ours, adobes) || !strings.Contains(output, "condition_not_met") {
		t.Errorf("  pkg: %q\nAdobe: %q\n%.1500s", ours, adobes, output)
	}
}

func TestEdgeHeadersAndDefaultExportsFareAsWithAdobe(t *testing.T) {
	fetching := func(arguments string) string {
		return "const url = 'http://localhost/' + utils.getRule().name; return utils.fetch(" + arguments + ");"
	}
	modules := map[string]string{
		"default": "exports.__esModule = true; exports.default = () => 1;",
		"helper":  "module.exports = () => require('./default.js').default();",
	}
	for name, arguments := range map[string]string{
		"plain":   "url, { headers: { a: 'b' } }",
		"headers": "url, { headers: new Headers({ a: 'b' }) }",
		"list":    "url, { headers: [['a', 'b']] }",
		"request": "new Request(url, { headers: { a: 'b' } }), { headers: { c: 'd' } }",
		"null":    "url, null",
	} {
		modules[name] = "module.exports = ({ utils }) => { " + fetching(arguments) + " };"
	}
	dir := t.TempDir()
	var actions, rules []object
	for name, code := range modules {
		writeFiles(t, dir, map[string]string{name + ".js": code})
		actions = append(actions, object{"name": name, "displayName": name, "libPath": name + ".js", "schema": object{}})
		action := object{"modulePath": "probe/" + name + ".js", "settings": object{}}
		rules = append(rules, object{"id": "RL", "name": name, "actions": []object{action}})
	}
	manifest, err := json.Marshal(object{
		"name": "probe", "platform": "edge", "version": "1.0.0", "displayName": "Probe", "description": "Fetches.",
		"author": object{"name": "Example Co"}, "viewBasePath": "view/", "actions": actions,
	})
	if err != nil {
		t.Fatal(err)
	}
	writeFiles(t, dir, map[string]string{"extension.json": string(manifest)})
	property := writeProperty(t, dir, object{
		"dataElements": object{}, "rules": rules, "extensions": object{"probe": object{"settings": object{}}},
	})

	adobes := edgeRecord(t, mustNode(t, "testdata", "record-edge.js", property, `{"event": {}, "request": {}}`, dir))
	output := runProgram(t, dir, pkgBinary, "run", "--format", "json").stdout
	if ours := edgeRecord(t, output); !slices.Equal(ours, adobes) {
		t.Errorf("  pkg: %q\nAdobe: %q", ours, adobes)
	}
	for _, line := range []string{"default: failed", "helper: success", "http://localhost/headers map[]"} {
		if !slices.Contains(adobes, line) {
			t.Errorf("Adobe's engine did not give %q: %q", line, adobes)
		}
	}
}
