package exchange_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"gridwright/data/exchange"
	"gridwright/model"
)

func benchmarkImport(b *testing.B, study *model.Study, part, path string) {
	b.ReportAllocs()
	for b.Loop() {
		source, err := exchange.Open(path)
		if err == nil {
			_, err = source.Import(study, exchange.Options{Part: part})
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkMastRecord reads ten-minute records of a mast with 30 channels.
func BenchmarkMastRecord(b *testing.B) {
	for _, years := range []int{1, 10} {
		b.Run(fmt.Sprint(years, " years"), func(b *testing.B) {
			random, moment := rand.New(rand.NewPCG(1, 1)), time.Date(2010, 1, 1, 0, 0, 0, 0, time.UTC)
			var file strings.Builder
			file.Grow(years * 11 << 20)
			file.WriteString("Timestamp,Spd80m,Dir78m" + strings.Repeat(",Other", 28) + "\n")
			for range years * 52560 {
				moment = moment.Add(10 * time.Minute)
				fmt.Fprintf(&file, "%s,%.2f,%.1f%s\n", moment.Format("02/01/2006 15:04"), 9*math.Sqrt(random.ExpFloat64()), 360*random.Float64(), strings.Repeat(",7.911", 28))
			}
			benchmarkImport(b, offshore(), "climate", write(b, "mast.csv", file.String()))
		})
	}
}

// BenchmarkBoundary reads, projects and checks a ragged outline in degrees.
func BenchmarkBoundary(b *testing.B) {
	for _, vertices := range []int{5000, 50_000} {
		b.Run(fmt.Sprint(vertices, " vertices"), func(b *testing.B) {
			positions := make([]string, vertices)
			for i := range positions {
				angle := 2 * math.Pi * float64(i) / float64(vertices)
				radius := 0.05 + 0.01*math.Sin(40*angle)
				positions[i] = fmt.Sprintf("[%.8f,%.8f]", 7.83+radius*math.Cos(angle), 55.49+radius*math.Sin(angle))
			}
			benchmarkImport(b, offshore(), "areas", write(b, "site.geojson", `{"type":"Polygon","coordinates":[[`+strings.Join(positions, ",")+"]]}"))
		})
	}
}
