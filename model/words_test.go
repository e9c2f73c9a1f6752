package model_test

import (
	"testing"

	"gridwright/model"
)

func TestWords(t *testing.T) {
	for got, want := range map[string]string{
		model.Counted(0, "shunt"):   "0 shunts",
		model.Counted(1, "bus"):     "1 bus",
		model.Counted(1200, "bus"):  "1,200 buses",
		model.Counted(2, "branch"):  "2 branches",
		model.Counted(3, "vertex"):  "3 vertices",
		model.Capitalised("écluse"): "Écluse",
		model.Capitalised(""):       "",
		model.InSentence("Rotor"):   "rotor",
		model.InSentence("LOLP"):    "LOLP",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
