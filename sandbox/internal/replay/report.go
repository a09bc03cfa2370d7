package replay

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"extpkg/packager/diagnostic"
	"extpkg/packager/manifest"
)

// Report is the result of a replay.
type Report struct {
	OK          bool            `json:"ok"`
	Diagnostics diagnostic.List `json:"diagnostics"`
	Differences []Difference    `json:"differences"`
	// Compared is false if the two sides were not both run to their end.
	Compared bool `json:"compared"`
	// Reached counts the extension's components that were called or, being events, triggered.
	Reached    int         `json:"reached"`
	NotReached []Unchecked `json:"notReached"`
	// Failing are those of the reached that throw in the same way on both sides.
	Failing []Unchecked `json:"failing"`
	// RuleOutcomes and Requests count what the published library did.
	RuleOutcomes int `json:"ruleOutcomes"`
	Requests     int `json:"requests"`
	// MissingFiles are the URLs of the library's files that it asked for, and that do not lie beside it.
	MissingFiles []string `json:"missingFiles"`
	// Output is the file that the swapped library was written to.
	Output string `json:"output,omitempty"`
}

// Unchecked is a component of which a replay tells little or nothing.
type Unchecked struct {
	Component
	Reason string `json:"reason"`
}

func newReport() *Report {
	return &Report{
		Differences:  []Difference{},
		NotReached:   []Unchecked{},
		Failing:      []Unchecked{},
		MissingFiles: []string{},
	}
}

// judge compares the two sides.
func (r *Report) judge(s *swap, both traces, swapped sourceMap) {
	r.Diagnostics.Add(both.before.diagnostics...)
	// What a side did before a limit ended it depends on the machine's speed, so it is not compared.
	if both.before.limit != nil {
		r.Diagnostics.Add(s.limitMet("the published library", both.before))
		return
	}
	if both.after.limit != nil {
		r.Diagnostics.Add(s.limitMet("the library with the working copy", both.after))
		return
	}
	r.Compared = true
	c := &comparison{describe: s.describe, locate: swapped.locate}
	r.Differences = c.run(s.withoutNoise(both))
	lacking := newlyMissingAPIs(both)
	r.dropDifferencesOf(s, lacking)
	r.countComponents(s, both, lacking)
	r.listMissingFiles(s, both)
	for _, o := range both.before.observations {
		switch o.Kind {
		case kindRule:
			r.RuleOutcomes++
		case kindRequest:
			r.Requests++
		}
	}
}

func (s *swap) limitMet(sideName string, t *trace) diagnostic.Diagnostic {
	if t.lastTask != noComponent {
		c := s.library.components[t.lastTask]
		sideName += fmt.Sprintf(", in %s of %s,", c.typeID(), c.owner())
	}
	return diagnostic.InFile(diagnostic.Error, codeLimit, s.library.source.Name,
		"nothing was compared, since %s met a limit: %s", sideName, t.limit.Message).
		WithHint("if the machine is slow or busy, or the library very large, raise --timeout or --memory")
}

// describe names the component with that index.
func (s *swap) describe(cause int) Component {
	if cause < 0 {
		return Component{}
	}
	c := s.library.components[cause]
	described := Component{Type: c.typeID()}
	if s.types[c] == nil && !strings.HasPrefix(described.Type, c.extension+"/") {
		described.Type = c.extension + "/" + described.Type
	}
	if c.kind == manifest.DataElements {
		described.DataElement = c.name
	} else {
		described.Rule = c.name
	}
	return described
}

// newlyMissingAPIs returns, by component, the browser API that only the working copy uses and the simulated page lacks.
func newlyMissingAPIs(both traces) map[int]string {
	lacking := map[int]string{}
	for _, o := range both.after.observations {
		if o.MissingAPI != "" && o.Cause >= 0 {
			lacking[o.Cause] = o.MissingAPI
		}
	}
	for _, o := range both.before.observations {
		if o.MissingAPI == lacking[o.Cause] {
			delete(lacking, o.Cause)
		}
	}
	return lacking
}

// dropDifferencesOf removes what follows from a gap in the simulated page, which says nothing of the extension.
func (r *Report) dropDifferencesOf(s *swap, lacking map[int]string) {
	rules, elements := map[string]bool{}, map[string]bool{}
	for index := range lacking {
		described := s.describe(index)
		rules[described.Rule] = described.Rule != ""
		elements[described.DataElement] = described.DataElement != ""
	}
	r.Differences = slices.DeleteFunc(r.Differences, func(d Difference) bool {
		return rules[d.Rule] || elements[d.DataElement]
	})
}

func (r *Report) countComponents(s *swap, both traces, lacking map[int]string) {
	failures := commonErrors(both)
	for index, c := range s.library.components {
		if s.types[c] == nil {
			continue
		}
		reason := ""
		switch {
		case lacking[index] != "":
			reason = "the working copy uses " + lacking[index] + ", which the simulated page lacks"
		case both.skipped[index] != "":
			reason = "in the published version, " + both.skipped[index]
		case both.before.reached[index] != "" || both.after.reached[index] != "":
			r.Reached++
		case c.kind == manifest.Events:
			reason = "it never triggered"
		default:
			reason = "the library did not start"
		}
		if reason != "" {
			r.NotReached = append(r.NotReached, Unchecked{Component: s.describe(index), Reason: reason})
			continue
		}
		// What fails only on sample data has run well with the customer's settings.
		if list := failures[index]; len(list) > 0 && list[0].Step != stepSample && list[0].Step != stepCapitals {
			r.Failing = append(r.Failing, Unchecked{Component: s.describe(index), Reason: list[0].Text})
		}
	}
	if r.Reached == 0 {
		r.Diagnostics.Add(s.nothingReached(both.before))
	}
}

func (s *swap) nothingReached(before *trace) diagnostic.Diagnostic {
	name, file := s.extension.Manifest.Name, s.library.source.Name
	if len(s.types) == 0 {
		return diagnostic.InFile(diagnostic.Error, codeNothingReached, file,
			"no component was reached: no rule or data element of the library uses %s", name).
			WithHint("only its main and shared modules were compared; use a library that has rules with it")
	}
	found := diagnostic.InFile(diagnostic.Error, codeNothingReached, file, "no component of %s was reached", name).
		WithHint("pass the site's --page and --url, with a script that sets off the events")
	for _, o := range before.observations {
		if o.Kind == kindError {
			found.Message += "; the published library's first error is: " + o.Text
			break
		}
	}
	return found
}

func (r *Report) listMissingFiles(s *swap, both traces) {
	m := s.extension.Manifest
	for _, file := range slices.Concat(both.before.missingFiles, both.after.missingFiles) {
		if file.Status == fileNotSaved {
			r.MissingFiles = append(r.MissingFiles, file.URL)
			continue
		}
		at := m.Root.Get("hostedLibFiles")
		r.Diagnostics.Add(m.Source.Warning(codeHostedFile, at.Start, at.Start+1,
			"the published %s does not lie beside the library, so both sides ran the working copy's",
			path.Base(urlPath(file.URL))).
			WithHint("to compare the two, save " + file.URL + " in the library's folder"))
	}
	slices.Sort(r.MissingFiles)
	r.MissingFiles = slices.Compact(r.MissingFiles)
}
