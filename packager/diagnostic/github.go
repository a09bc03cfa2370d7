package diagnostic

import (
	"fmt"
	"strings"
)

// GitHub renders the findings as GitHub Actions annotations.
func (l List) GitHub() string {
	data := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	property := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
	var out strings.Builder
	for _, d := range l {
		fmt.Fprintf(&out, "::%s file=%s,line=%d,col=%d,title=%s::%s\n", d.Severity, property.Replace(d.File),
			max(d.Line, 1), max(d.Column, 1), d.Code, data.Replace(d.messageAndHint()))
	}
	return out.String()
}

func (d Diagnostic) messageAndHint() string {
	if d.Hint == "" {
		return d.Message
	}
	return d.Message + "\nhint: " + d.Hint
}
