package replay

import (
	"fmt"
	"testing"

	"extpkg/sandbox/internal/runner"
)

func differencesOf(before, after []observation) []string {
	c := &comparison{
		describe: func(cause int) Component { return Component{Rule: fmt.Sprint("R", cause)} },
		locate:   sourceMap(nil).locate,
	}
	return lines(c.run(before, after))
}

func post(url, body string) observation {
	o := observeRequest(runner.Request{Kind: "fetch", Method: "POST", URL: url, Body: &body})
	o.Step = stepLoad
	return o
}

func outcome(rule, status string) observation {
	return observation{Kind: kindRule, Step: stepLoad, Subject: rule, Text: status}
}

func causedBy(cause int, step string, o observation) observation {
	o.Cause, o.Step = cause, step
	return o
}

func TestComparison(t *testing.T) {
	type list = []observation
	for _, test := range []struct {
		name          string
		before, after list
		want          []string
	}{
		{
			name:   "the order and encoding of parameters",
			before: list{post("/a?x=1&y=a+b", `{"p": 1, "q": 2}`), post("/b", "k=1&l=2")},
			after:  list{post("/b", "l=2&k=1"), post("/a?y=a%20b&x=1", `{"q":2,"p":1}`)},
		},
		{
			name:   "fields",
			before: list{post("/a?x=1&x=2&gone=", `{"items": [{"n": 1}]}`), post("/b", "plain text")},
			after:  list{post("/b", "other text"), post("/a?x=1&x=3", `{"items": [{"n": "1"}]}`)},
			want: []string{
				`request R0 body.items[0].n: 1 => "1"`, "request R0 query.gone:  => (none)", "request R0 query.x[1]: 2 => 3",
				"request R0 body: plain text => other text",
			},
		},
		{name: "another URL", before: list{post("/a", "")}, after: list{post("/b", "")}, want: []string{"request R0 url: /a => /b"}},
		{
			name: "sent twice", before: list{post("/a", "")}, after: list{post("/a", ""), post("/a", "")},
			want: []string{"request R0: (none) => POST /a"},
		},
		{
			name:   "shared work that falls to another component",
			before: list{causedBy(1, stepLoad, post("/sdk", ""))},
			after:  list{causedBy(2, stepCalls, post("/sdk", ""))},
		},
		{
			name:   "two components that trade their requests",
			before: list{causedBy(1, stepLoad, post("/a", "")), causedBy(2, stepLoad, post("/b", ""))},
			after:  list{causedBy(1, stepLoad, post("/b", "")), causedBy(2, stepLoad, post("/a", ""))},
			want:   []string{"request R1 url: /a => /b", "request R2 url: /b => /a"},
		},
		{
			name:   "a rule that fires twice, or not at all",
			before: list{outcome("A", "success"), outcome("B", "failed")},
			after:  list{outcome("A", "success"), outcome("A", "success")},
			want:   []string{"rule A: success => success 2 times", "rule B: failed => not_triggered"},
		},
		{
			name:   "the order of rules",
			before: list{outcome("A", "success"), outcome("B", "success")},
			after:  list{outcome("B", "success"), outcome("A", "success")},
			want:   []string{`rule A: fires before "B" => fires after "B"`},
		},
		{
			name:   "a trigger that comes a little later, without a field",
			before: list{{Kind: kindEvent, Step: stepLoad, At: 0, Fields: map[string]string{"event.id": "1"}}},
			after:  list{{Kind: kindEvent, Step: stepLoad, At: 50, Fields: map[string]string{"event.key": "1"}}},
			want:   []string{"event R0 event.id: 1 => (none)"},
		},
	} {
		t.Run(test.name, func(t *testing.T) { expectLines(t, differencesOf(test.before, test.after), test.want...) })
	}
}

func TestPlacesInCodeAreNotCompared(t *testing.T) {
	for text, want := range map[string]string{
		"Error: stop at step 2\n\tat send (launch.js:3:9(12))\n\tat forEach (native)\n": "Error: stop at step 2",
		`"Error: x\n\tat launch.js:1:2(3)\n"`:                                           `"Error: x"`,
		"from at send (launch.js:3:9(12))":                                              "from ",
		"arrives at 12:30:45 (UTC)":                                                     "arrives at 12:30:45 (UTC)",
	} {
		if got := withoutStack(text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}
