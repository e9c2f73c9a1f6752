package cli

import (
	"math"
	"path/filepath"
	"strings"
	"testing"
)

func TestConvertCarriesADesignIntoAPowerFlow(t *testing.T) {
	dispatch, flow := filepath.Join(t.TempDir(), "dispatch.gridwright"), filepath.Join(t.TempDir(), "flow.gridwright")
	status, _, messages := call("convert", writtenExample(t, "flow-14"), "--to", "reactive", "-o", dispatch)
	if status != exitDone || !strings.Contains(messages, "3 tap changers and 1 shunt") {
		t.Fatalf("status %d: %s", status, messages)
	}
	best := callForJSON(t, "run", dispatch, "-o", dispatch, "--json").Figures["loss_mw"]
	mustCall(t, "convert", dispatch, "--to", "powerflow", "--with-design", "-o", flow)
	if solved := callForJSON(t, "evaluate", flow, "--json"); !solved.Feasible || math.Abs(solved.Figures["loss_mw"]-best) > 1e-9 {
		t.Errorf("%+v, want a loss of %g", solved, best)
	}
}

func TestConvertNeedsNetworksAtBothEnds(t *testing.T) {
	for example, kind := range map[string]string{"schwefel": "reactive", "flow-14": "wind"} {
		status, _, messages := call("convert", writtenExample(t, example), "--to", kind, "-o", filepath.Join(t.TempDir(), "out.gridwright"))
		if status != exitBadInput || !strings.Contains(messages, "network") {
			t.Errorf("%s to %s: status %d, %s", example, kind, status, messages)
		}
	}
}
