package table

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gridwright/model"
)

func TestNumberReadsWhatPeopleWrite(t *testing.T) {
	for cell, want := range map[string]float64{
		"12": 12, "-12.5": -12.5, "12,5": 12.5, "0,125": 0.125, "1234,567": 1234.567, ".5": 0.5, "5.": 5,
		"1,234.5": 1234.5, "1.234,5": 1234.5, "1 234,5": 1234.5, "1\u00a0234,567": 1234.567, "1'234.5": 1234.5,
		"6.151.447": 6151447, "6,151,447": 6151447, "1,23,456": 123456, "−3": -3, "(3)": -3, "3-": -3, "+3": 3,
		"1,500E-3": 0.0015, "1e3": 1000, "１２": 12, " 7 ": 7,
	} {
		if got, err := Number(cell, Unknown); err != nil || got != want {
			t.Errorf("%q: got %v, %v; want %v", cell, got, err, want)
		}
	}
}

func TestNumberRefusesWhatIsNone(t *testing.T) {
	for _, cell := range []string{"", "-", "n/a", "NaN", "Inf", "1e999", "0x10", "1_000", "09.01.2016", "1,2,3", "1 2", "12 MW", "210-240", "#DIV/0!", "1.2,3.4"} {
		for _, mark := range []Decimal{Unknown, Point, Comma} {
			if got, err := Number(cell, mark); err == nil {
				t.Errorf("%q was read as %v", cell, got)
			}
		}
	}
}

func TestNumberNeedsAMarkWhenInDoubt(t *testing.T) {
	if _, err := Number("1,234", Unknown); !errors.Is(err, ErrAmbiguous) {
		t.Errorf("got %v", err)
	}
	for mark, want := range map[Decimal]float64{Point: 1234, Comma: 1.234} {
		if got, err := Number("1,234", mark); err != nil || got != want {
			t.Errorf("with %c: got %v, %v", mark, got, err)
		}
	}
}

func TestFactor(t *testing.T) {
	for _, c := range []struct {
		from, to string
		want     float64
	}{
		{"km", "m", 1000}, {"kW", "MW", 0.001}, {"%", "", 0.01}, {"p.u.", "%", 100}, {"km/h", "m/s", 1 / 3.6},
		{"Metres/Second", "m/s", 1}, {"m s-1", "m/s", 1}, {"ms", "m/s", 1}, {"kvar", "Mvar", 0.001}, {"deg", "°", 1},
		{"usd_per_mwh", "$/kWh", 0.001}, {"$/kW²h", "$/MW²h", 1e6}, {"ohm/m", "Ω/km", 1000}, {"mm2", "mm²", 1},
		{"$/kW-year", "$/kW·month", 1.0 / 12}, {"rad/MW", "1/MW", 1}, {"MW/h", "MW/h", 1},
	} {
		if got, err := Factor(c.from, c.to); err != nil || math.Abs(got/c.want-1) > 1e-12 {
			t.Errorf("%s to %s: got %v, %v", c.from, c.to, got, err)
		}
	}
	for _, pair := range [][2]string{{"deg", "m"}, {"MWh", "MW"}, {"furlong", "m"}, {"ohm", "pu"}} {
		if _, err := Factor(pair[0], pair[1]); err == nil {
			t.Errorf("%s was turned into %s", pair[0], pair[1])
		}
	}
}

func TestPaste(t *testing.T) {
	block, err := Paste("G1\t1.250\t0,5\r\n\"two\nlines\"\t7\r\n")
	if err != nil || !slices.EqualFunc(block.Cells, [][]string{{"G1", "1.250", "0,5"}, {"two\nlines", "7", ""}}, slices.Equal) {
		t.Fatalf("got %q, %v", block.Cells, err)
	}
	if got, err := block.Number("1.250"); err != nil || got != 1250 {
		t.Errorf("beside a decimal comma, 1.250 gave %v, %v", got, err)
	}
	if got, err := (Block{}).Number("1.025"); err != nil || got != 1.025 {
		t.Errorf("alone, 1.025 gave %v, %v", got, err)
	}
}

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"1.234,5", "(3)", "1e-3 kW", "7%", "1'000"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		value, _, err := Quantity(cell, Point)
		if err != nil {
			return
		}
		if again, err := Number(model.FormatNumber(value), Point); err != nil || again != value {
			t.Errorf("%q gave %v, which reads back as %v, %v", cell, value, again, err)
		}
	})
}
