//go:build e2e

package e2e

import (
	"archive/zip"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const modernViewSource = `import { useState } from 'react';
import { createRoot } from 'react-dom/client';
import logo from './logo.svg';
import './form.css';

interface Settings { text: string }
declare const extensionBridge: { register(view: object): void };

let settings: Settings = { text: '' };

function Form({ initial }: { initial: Settings }) {
  const [text, setText] = useState(initial.text);
  settings = { text };
  return <button onClick={() => setText(text + '!')}><img src={logo} alt="" />{text}</button>;
}

const root = createRoot(document.getElementById('root')!);
extensionBridge.register({
  init: (info: { settings: Settings }) => root.render(<Form initial={info.settings} />),
  getSettings: () => settings,
  validate: () => settings.text !== '',
});
`

func TestAReactAndTypeScriptViewRegistersFromTheZip(t *testing.T) {
	dir := writeFiles(t, t.TempDir(), map[string]string{
		"extension.json": `{"name": "modern", "platform": "web", "version": "1.0.0", "displayName": "Modern",
			"description": "A React view", "author": {"name": "Example Co"}, "viewBasePath": "view/",
			"configuration": {"viewPath": "settings/form.html", "schema": {}}}`,
		"view/settings/form.html": `<!doctype html><div id="root"></div>
			<script>window.extensionBridge = { register: (view) => { window.registered = view; } };</script>
			<script type="module" src="form.tsx"></script>`,
		"view/settings/form.tsx": modernViewSource,
		"view/settings/form.css": "button { color: rgb(1, 2, 3) }",
		"view/settings/logo.svg": `<svg xmlns="http://www.w3.org/2000/svg" width="12" height="12"/>`,
	})
	for _, name := range []string{"react", "react-dom", "scheduler"} {
		if err := os.CopyFS(filepath.Join(dir, "node_modules", name), os.DirFS(npmPath(t, name))); err != nil {
			t.Fatal(err)
		}
	}
	mustPkg(t, dir, "build", "-o", "out.zip")
	built, err := zip.OpenReader(filepath.Join(dir, "out.zip"))
	if err != nil {
		t.Fatal(err)
	}
	defer built.Close()
	for _, file := range built.File {
		if strings.HasSuffix(file.Name, ".tsx") {
			t.Errorf("%s is in the zip", file.Name)
		}
	}
	host := httptest.NewServer(http.FileServerFS(built))
	defer host.Close()

	view := newBrowser(t).open(host.URL + "/view/settings/form.html")
	view.waitFor("window.registered")
	view.eval("registered.init({ settings: { text: 'Hello' } }) ?? null")
	view.click("button")
	view.waitFor("registered.getSettings().text === 'Hello!'")
	view.waitFor("document.querySelector('img').naturalWidth === 12")
	view.waitFor("getComputedStyle(document.querySelector('button')).color === 'rgb(1, 2, 3)'")
}

func TestAViewFollowsSourceOutsideItsFolder(t *testing.T) {
	dir := writeFiles(t, copyExample(t, "tags-web"), map[string]string{
		"src/view/show.html":  `<body><script type="module" src="show.ts"></script>`,
		"src/view/show.ts":    `import { words } from "../common/words"; document.body.append(words);`,
		"src/common/words.ts": `export const words = "First words";`,
	})
	b := newBrowser(t)
	b.open(startServe(t, dir) + "/#/actions/show").waitForText("Watching for changes")
	b.frame("show.html").waitForText("First words")
	writeFiles(t, dir, map[string]string{"src/common/words.ts": `export const words = "Second words";`})
	b.frame("show.html").waitForText("Second words")
}
