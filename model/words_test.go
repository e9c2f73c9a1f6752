package model_test

import (
	"strconv"
	"testing"

	"gridwright/model"
)

func TestWords(t *testing.T) {
	for got, want := range map[string]string{
		model.Counted(0, "shunt"):                             "0 shunts",
		model.Counted(1, "bus"):                               "1 bus",
		model.Counted(1200, "bus"):                            "1,200 buses",
		model.Counted(2, "branch"):                            "2 branches",
		model.Counted(3, "vertex"):                            "3 vertices",
		model.Listed([]string{"a"}):                           "a",
		model.Listed([]string{"a", "b", "c"}):                 "a, b and c",
		model.ListedFirst([]int{1, 2, 3, 4}, 2, strconv.Itoa): "1, 2 and 2 more",
		model.Capitalised("écluse"):                           "Écluse",
		model.Capitalised(""):                                 "",
		model.InSentence("Rotor"):                             "rotor",
		model.InSentence("LOLP"):                              "LOLP",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
