package start

import (
	"bytes"
	"flag"
	"image/png"
	"os"
	"testing"

	"gridwright/data/examples"
	"gridwright/model"
	"gridwright/solver"
	"gridwright/ui/export"
	"gridwright/ui/palette"
)

var redraw = flag.Bool("redraw", false, "run every example and draw its pictures again")

func TestEveryExampleHasItsPictures(t *testing.T) {
	for _, example := range examples.List() {
		t.Run(example.Name, func(t *testing.T) {
			if *redraw {
				drawPictures(t, example.Name)
				return
			}
			for _, dark := range []bool{false, true} {
				if _, err := loadPicture(example.Name, dark); err != nil {
					t.Errorf(`%v; run "go generate ./ui/desktop/start"`, err)
				}
			}
		})
	}
}

func drawPictures(t *testing.T, name string) {
	study, err := examples.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	study.Search.Effort = model.EffortQuick
	outcome, err := solver.Run(t.Context(), study, solver.Options{})
	if outcome == nil {
		t.Fatal(err)
	}
	for _, colours := range []palette.Palette{palette.Light, palette.Dark} {
		// Twice the size on show, for sharp screens.
		picture := export.Picture(outcome, 2*pictureWidth, 2*pictureHeight, 1.25, colours)
		var file bytes.Buffer
		if err := (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&file, picture); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(pictureName(name, colours.Dark), file.Bytes(), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}
