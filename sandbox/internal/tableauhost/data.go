package tableauhost

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"extpkg/packager/atomicfile"
	"extpkg/packager/textfile"
	"extpkg/sandbox/internal/csvdata"
)

const dataFolder = ".sandbox/data"

type worksheet struct {
	Name string `json:"name"`
	*csvdata.Table
}

func isData(name string) bool {
	return !strings.HasPrefix(name, ".") &&
		slices.Contains([]string{".csv", ".tsv", ".txt"}, strings.ToLower(filepath.Ext(name)))
}

func stem(file string) string { return strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)) }

// dataFiles returns the files given to the command, and then those in the data folder.
func dataFiles(dir string, given []string) []string {
	files := slices.Clone(given)
	entries, _ := os.ReadDir(filepath.Join(dir, dataFolder)) // the folder is optional
	for _, entry := range entries {
		file := filepath.Join(dir, dataFolder, entry.Name())
		if isData(entry.Name()) && !slices.Contains(files, file) {
			files = append(files, file)
		}
	}
	return files
}

// loadWorksheets reads each file as a worksheet. If none can be read, the built-in table stands in.
func loadWorksheets(files []string, saved state) (sheets []worksheet, errs []string) {
	errs = []string{}
	add := func(file string, data []byte, err error) {
		name := stem(file)
		for n := 2; slices.ContainsFunc(sheets, func(s worksheet) bool { return s.Name == name }); n++ {
			name = fmt.Sprintf("%s %d", stem(file), n)
		}
		var table *csvdata.Table
		if err == nil {
			table, err = csvdata.Parse(data, saved.Columns[name])
		}
		if err != nil {
			errs = append(errs, fmt.Sprintf("%s: %v", filepath.Base(file), err))
			return
		}
		sheets = append(sheets, worksheet{Name: name, Table: table})
	}
	for _, file := range files {
		data, err := readData(file)
		add(file, data, err)
	}
	if len(sheets) == 0 {
		add("Sample", sampleData(), nil)
	}
	return sheets, errs
}

func readData(name string) ([]byte, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return textfile.ReadAll(file, csvdata.MaxSize)
}

// addData keeps a dropped file in the data folder, under a name that is still free, and returns its worksheet's name.
func addData(dir, name string, data []byte) (string, error) {
	if !isData(name) || strings.ContainsAny(name, `/\:`) || !filepath.IsLocal(name) {
		return "", fmt.Errorf("%q is not the name of a .csv, .tsv or .txt file", name)
	}
	if _, err := csvdata.Parse(data, nil); err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	taken, free := dataFiles(dir, nil), stem(name)
	for n := 2; slices.ContainsFunc(taken, func(file string) bool { return strings.EqualFold(stem(file), free) }); n++ {
		free = fmt.Sprintf("%s %d", stem(name), n)
	}
	return free, atomicfile.WriteFile(filepath.Join(dir, dataFolder, free+filepath.Ext(name)), data)
}

// sampleData is made-up sales, varied enough to give any chart some shape.
func sampleData() []byte {
	table, row := []byte("Segment,Region,Category,Order Date,Sales,Profit,Quantity\n"), 0
	for s, segment := range []string{"Retail", "Online", "Trade"} {
		for _, region := range []string{"Central", "East", "South", "West"} {
			for c, category := range []string{"Bicycles", "Camping", "Clothing", "Footwear", "Kayaks"} {
				row++
				sales := (400 + row*row*37%900) * (6 - c) * (4 - s) / 4
				table = fmt.Appendf(table, "%s,%s,%s,2025-%02d-01,%d,%d,%d\n",
					segment, region, category, 1+row*7%12, sales, sales*(row*13%31-5)/100, 1+sales/(90+row))
			}
		}
	}
	return table
}
