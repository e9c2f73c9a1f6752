package planning

import (
	"fmt"
	"strings"
	"testing"
)

func TestCopiedLoads(t *testing.T) {
	hours := "Day"
	for h := range 24 {
		hours += fmt.Sprint("\t", h+1)
	}
	day := strings.Repeat("\t50\t70", 12)
	for clipboard, want := range map[string]string{
		"Load (MW)\r\n510,5\r\n498\r\n\r\n":                  "[510.5 498]",
		"hour\tMW\n1\t510\n2\t498\n3\t505":                   "[510 498 505]",
		"2025-01-01 00:00\t1,510.5\n2025-01-01 01:00\t1,498": "[1510.5 1498]",
		"510\t498\t505":                       "[510 498 505]",
		hours + "\nMon" + day + "\nTue" + day: "[" + strings.Repeat("50 70 ", 23) + "50 70]",
		"510\t12\n498\t11":                    "2 of the copied columns",
		"510\nn/a\n505":                       "row 2",
		"nothing":                             "no numbers",
	} {
		loads, err := loadsIn(clipboard)
		if got := fmt.Sprint(loads, err); !strings.Contains(got, want) {
			t.Errorf("%q gives %s, want %s", clipboard, got, want)
		}
	}
}
