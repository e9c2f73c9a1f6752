package cli

import (
	"os"
	"strings"
	"testing"
)

func TestAGuessIsSaidWithTheFlagThatSettlesIt(t *testing.T) {
	for _, c := range []struct{ example, part, file, guess, flag, value, settled string }{
		{"dispatch-3", "demand", "hour\tdemand\n1\t1.100\n", "taken to be the point", "--decimal", "comma", `"demand_mw": [1100]`},
		{"iea37-16", "substations", "name,x,y\nKo\xe8ka,500,500\n", "read as windows-1252", "--encoding", "windows-1250", "Kočka"},
		{"iea37-16", "climate", "WS_100m,WS_40m,Dir\n8,5,90\n", `"WS_100m" is nearest`, "--column", "speed=WS_40m", `"height_m": 40`},
		{"iea37-16", "climate", "date,speed,dir\n01/02/2016,5,9\n01/03/2016,6,9\n", "2 Jan 2016", "--dates", "day-first", "1 Feb 2016"},
	} {
		study := writtenExample(t, c.example)
		if err := os.WriteFile(study+".txt", []byte(c.file), 0o600); err != nil {
			t.Fatal(err)
		}
		line := []string{"import", study + ".txt", "--as", c.part, "--into", study, "-o", study + ".out"}
		if status, _, messages := call(line...); status != 0 || !strings.Contains(messages, c.guess) || !strings.Contains(messages, c.flag) {
			t.Errorf("%q: exit %d with\n%s", c.file, status, messages)
		}
		status, _, messages := call(append(line, c.flag, c.value)...)
		if saved, _ := os.ReadFile(study + ".out"); status != 0 || strings.Contains(messages, c.guess) || !strings.Contains(string(saved)+messages, c.settled) {
			t.Errorf("%q with %s: exit %d with\n%s", c.file, c.flag, status, messages)
		}
	}
}

func TestAFileCannotSteerTheTerminal(t *testing.T) {
	study := writtenExample(t, "dispatch-3")
	if err := os.WriteFile(study+".csv", []byte("name,pmin,pmax,a,b,c\nG\x1b[2J,9,1,0,0,0\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if status, _, messages := call("import", study+".csv", "--as", "units", "--into", study, "-o", study); status != 2 || !strings.Contains(messages, "Unit G [2J") {
		t.Errorf("exit %d with %q", status, messages)
	}
}
