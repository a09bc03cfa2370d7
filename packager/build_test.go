package packager

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"extpkg/packager/archive"
)

func buildFolder(tb testing.TB, dir, zip string) {
	tb.Helper()
	extension, err := Load(dir)
	if err != nil {
		tb.Fatal(err)
	}
	plans, found := extension.Pack(archive.Options{})
	if found.HasErrors() {
		tb.Fatal(found)
	}
	if _, err := Build(tb.Context(), plans[0], zip); err != nil {
		tb.Fatal(err)
	}
}

func TestBothVendorsBuildZipsThatCheckClean(t *testing.T) {
	for _, example := range []string{"tags-web", "tags-edge", "tableau-viz"} {
		zip := filepath.Join(t.TempDir(), "out.zip")
		buildFolder(t, filepath.Join("../testdata", example), zip)
		extension, err := Load(zip)
		if err != nil {
			t.Fatal(err)
		}
		if found := extension.Check(); found.HasErrors() {
			t.Errorf("%s: %v", example, found)
		}
	}
}

func TestADamagedZipIsRefused(t *testing.T) {
	zip := filepath.Join(t.TempDir(), "out.zip")
	buildFolder(t, "../testdata/tags-web", zip)
	data, _ := os.ReadFile(zip)
	data[100] ^= 0xff
	if err := os.WriteFile(zip, data, 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := Load(zip); err == nil || !strings.Contains(err.Error(), "damaged") {
		t.Errorf("got %v", err)
	}
}

// BenchmarkBuild shows how a build grows: each type has a module, a view, a schema and ten further files.
func BenchmarkBuild(b *testing.B) {
	for _, count := range []int{5, 100, 1000} {
		b.Run(fmt.Sprint(count, " types"), func(b *testing.B) {
			files, dir := fstest.MapFS{}, b.TempDir()
			add := func(name, text string) { files[name] = &fstest.MapFile{Data: []byte(text)} }
			var types []string
			for i := range count {
				types = append(types, fmt.Sprintf(`{"name": "t%d", "displayName": "T", "libPath": "lib/%[1]d.js", "viewPath": "%[1]d.html",
					"schema": {"properties": {"p%[1]d": {"type": "string"}}}}`, i))
				add(fmt.Sprintf("lib/%d.js", i), "module.exports = function (settings) { return settings.p; };")
				add(fmt.Sprintf("views/%d.html", i), fmt.Sprintf("<script>var view = %d;</script>", i))
				for j := range 10 {
					add(fmt.Sprintf("views/assets/%d/%d.css", i, j), strings.Repeat("a { color: red }\n", 50))
				}
			}
			add("extension.json", `{"name": "big", "platform": "web", "version": "1.0.0", "displayName": "Big", "description": "Big.",
				"author": {"name": "Example Co"}, "viewBasePath": "views", "actions": [`+strings.Join(types, ",")+"]}")
			if err := os.CopyFS(dir, files); err != nil {
				b.Fatal(err)
			}
			b.ReportAllocs()
			for b.Loop() {
				buildFolder(b, dir, filepath.Join(dir, "out.zip"))
			}
		})
	}
}
