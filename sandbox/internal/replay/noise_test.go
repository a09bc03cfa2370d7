package replay

import "testing"

func TestASecondCallIsComparedUnlessItsRuleFiresOnlyOnLoad(t *testing.T) {
	s, _ := swapInto(t, `_satellite.container = {
		extensions: {
			core: {modules: {"core/loaded.js": {name: "library-loaded"}, "core/click.js": {name: "click"}}},
			shop: {modules: {"shop/a.js": {name: "send"}}}},
		rules: [
			{name: "Load", events: [{modulePath: "core/loaded.js"}], actions: [{modulePath: "shop/a.js"}]},
			{name: "Not met", events: [{modulePath: "core/loaded.js"}], actions: [{modulePath: "shop/a.js"}]},
			{name: "Load or click", events: [{modulePath: "core/click.js"}, {modulePath: "core/loaded.js"}],
				actions: [{modulePath: "shop/a.js"}]}]}`,
		writeExtension(t, map[string]string{"lib/actions/send.js": module}, nil))
	side := &trace{reached: map[int]string{1: stepLoad, 3: stepCalls, 6: stepLoad}}
	for action := range side.reached {
		side.observations = append(side.observations, causedBy(action, stepCalls, post("/in", "")))
	}
	side.observations = append(side.observations, causedBy(1, stepLoad, post("/in", "")))
	kept, _ := s.withoutNoise(traces{before: side, after: side})
	var got []string
	for _, o := range kept {
		got = append(got, s.describe(o.Cause).Rule+": "+o.Step)
	}
	expectLines(t, got, "Load: load", "Not met: calls", "Load or click: calls")
}
