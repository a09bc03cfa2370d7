package main

import "encoding/xml"

const formatJUnit = "junit"

type junitSuite struct {
	XMLName  xml.Name    `xml:"testsuite"`
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Skipped  int         `xml:"skipped,attr,omitempty"`
	Cases    []junitCase `xml:"testcase"`
}

type junitCase struct {
	File    string        `xml:"classname,attr"`
	Name    string        `xml:"name,attr"`
	Failure *junitMessage `xml:"failure"`
	Skipped *junitMessage `xml:"skipped"`
}

type junitMessage struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// printJUnit prints one suite, and returns errReported unless ok.
func (a *app) printJUnit(name string, cases []junitCase, ok bool) error {
	suite := junitSuite{Name: name, Tests: len(cases), Cases: cases}
	for _, each := range cases {
		if each.Failure != nil {
			suite.Failures++
		}
		if each.Skipped != nil {
			suite.Skipped++
		}
	}
	text, err := xml.MarshalIndent(suite, "", "  ")
	if err != nil {
		return err
	}
	return a.printOutcome(xml.Header+string(text)+"\n", ok)
}
