package main

import (
	"strings"
	"testing"
)

func TestEveryCommandHasExamplesWithFlagsThatItKnows(t *testing.T) {
	for _, command := range newRootCommand(&app{}).Commands() {
		if !strings.Contains(command.Example, "pkg "+command.Name()) {
			t.Errorf("pkg %s has no example", command.Name())
		}
		for word := range strings.FieldsSeq(command.Example) {
			if name, isFlag := strings.CutPrefix(word, "--"); isFlag && command.Flag(name) == nil {
				t.Errorf("the example of pkg %s uses the unknown flag %s", command.Name(), word)
			}
		}
	}
}
