package page

import (
	"encoding/json"
	"os"
	"reflect"
	"testing"

	"github.com/dop251/goja"
	"github.com/evanw/esbuild/pkg/api"
)

// testHost serves what the server of the comparison with Chromium serves.
const testHost = `
import { step } from "./web/clock";
import { openPage } from "./web/loading";
import { host } from "./web/native";
import { installWindow, installWorkerGlobals } from "./web/window";
Object.assign(host, {
  log() {}, uncaught() {}, evaluate: (code) => (0, eval)(code),
  request: ({ url }) => ({ status: url.endsWith("/data.json") ? 200 : 404, body: '{"n":1}', headers: {}, delay: 0 }),
});
installWorkerGlobals();
installWindow();
globalThis.step = step;
openPage(html, "http://localhost/shop/list?q=1", () => {})
  .then(() => (0, eval)(probes))
  .then(JSON.stringify, (error) => JSON.stringify(String(error)))
  .then((text) => (globalThis.answers = text));`

func readTestFile(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// ask opens a page and returns, as JSON, what a script resolves to.
func ask(t *testing.T, html, probes string) string {
	t.Helper()
	built := api.Build(api.BuildOptions{
		Stdin: &api.StdinOptions{Contents: testHost, ResolveDir: "."}, Bundle: true, Target: api.ES2022,
	})
	if len(built.Errors) > 0 {
		t.Fatal(built.Errors[0].Text)
	}
	vm, native := NewRuntime()
	for name, value := range map[string]any{"__native": native, "html": html, "probes": probes} {
		if err := vm.Set(name, value); err != nil {
			t.Fatal(err)
		}
	}
	result, err := vm.RunString(`"use strict";` + string(built.OutputFiles[0].Contents) + "true")
	for err == nil && result.ToBoolean() {
		result, err = vm.RunString("step(1e9)")
	}
	if err != nil {
		t.Fatal(err)
	}
	if answers := vm.Get("answers"); answers != nil && !goja.IsUndefined(answers) {
		return answers.String()
	}
	t.Fatal("the script's promise never settled")
	return ""
}

func TestPageAnswersAsChromiumDoes(t *testing.T) {
	var got, want map[string]any
	answers := ask(t, readTestFile(t, "page.html"), readTestFile(t, "probes.js"))
	if err := json.Unmarshal([]byte(answers), &got); err != nil {
		t.Fatal(answers)
	}
	if err := json.Unmarshal([]byte(readTestFile(t, "answers.json")), &want); err != nil || len(got) != len(want) {
		t.Fatalf("%d answers, want %d: %v", len(got), len(want), err)
	}
	for name := range want {
		if !reflect.DeepEqual(got[name], want[name]) {
			t.Errorf("%s:\n got %v\nwant %v", name, got[name], want[name])
		}
	}
}

func TestTimersDateAndCookiesShareOneClock(t *testing.T) {
	got := ask(t, "", `document.cookie = "short=1; max-age=60"; document.cookie = "long=1; max-age=7200";
		new Promise((resolve) => setTimeout(() => resolve([new Date(), performance.now(), document.cookie]), 3600e3))`)
	if want := `["2024-01-01T13:00:00.000Z",3600000,"long=1"]`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestRandomValuesRepeatFromPageToPage(t *testing.T) {
	const draw = "[Math.random(), crypto.randomUUID(), Math.random() === Math.random()]"
	if first, second := ask(t, "", draw), ask(t, "", draw); first != second {
		t.Errorf("%s differs from %s", first, second)
	}
}
