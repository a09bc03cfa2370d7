package replay

import (
	"slices"
	"strings"

	"extpkg/packager/manifest"
)

// withoutNoise returns the observations of both sides that are fit to be compared.
func (s *swap) withoutNoise(both traces) (before, after []observation) {
	repeated := s.needlessCalls(both)
	common := commonErrors(both)
	isNoise := func(o observation) bool {
		if repeated[o.Cause] && o.Step == stepCalls {
			return true
		}
		// Whether an error is also logged is part of how it surfaces. It is still the same failure.
		return o.Kind == kindLog && slices.ContainsFunc(common[o.Cause], func(failure observation) bool {
			return quotesError(o.Text, failure.Text)
		})
	}
	before = slices.DeleteFunc(slices.Clone(both.before.observations), isNoise)
	after = slices.DeleteFunc(slices.Clone(both.after.observations), isNoise)
	return before, after
}

func quotesError(log, failure string) bool {
	// A thrown value that is no Error may be as short as "undefined", which any log may hold.
	return strings.Contains(failure, "Error: ") && strings.Contains(comparableText(log), comparableText(failure))
}

// needlessCalls returns the actions that have run on both sides in a rule which fires only while a page loads.
// No site calls such an action again, so what it then does is of no interest.
func (s *swap) needlessCalls(both traces) map[int]bool {
	onLoad := []string{"library-loaded", "page-top", "page-bottom", "dom-ready", "window-loaded"}
	firesLater := map[int]bool{}
	needless := map[int]bool{}
	// A rule's events come before its actions.
	for index, c := range s.library.components {
		switch c.kind {
		case manifest.Events:
			firesLater[c.rule] = firesLater[c.rule] || c.extension != "core" || !slices.Contains(onLoad, c.typeName)
		case manifest.Actions:
			hasRun := both.before.reached[index] == stepLoad && both.after.reached[index] == stepLoad
			needless[index] = hasRun && !firesLater[c.rule]
		}
	}
	return needless
}

// commonErrors returns, by cause, the errors that both sides have.
func commonErrors(both traces) map[int][]observation {
	inAfter := map[identity]bool{}
	for _, o := range both.after.observations {
		if o.Kind == kindError {
			inAfter[identityOf(o)] = true
		}
	}
	common := map[int][]observation{}
	for _, o := range both.before.observations {
		if o.Kind == kindError && inAfter[identityOf(o)] {
			common[o.Cause] = append(common[o.Cause], o)
		}
	}
	return common
}
