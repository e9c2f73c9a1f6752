package transfer

import (
	"fmt"
	"slices"
	"strings"

	"gridwright/data/exchange"
	"gridwright/data/mast"
	"gridwright/data/table"
	"gridwright/data/text"
	"gridwright/model"
)

var questionOrder = []exchange.Question{
	exchange.AskAdd, exchange.AskType, exchange.AskDensity, exchange.AskHeight, exchange.AskSectors, exchange.AskWeibull,
	exchange.AskCRS, exchange.AskDates, exchange.AskDecimal, exchange.AskEncoding,
}

func (c *controls) ask(question exchange.Question) {
	c.rows[string(question)] = c.box // Once asked, a question stays, so that an answer can be taken back.
	o := &c.options
	switch question {
	case exchange.AskAdd:
		if c.intoOpen() {
			c.flag("Add to what the study has", &o.Add)
		}
	case exchange.AskType:
		label, names := "Turbine type", []string{automatic}
		if c.part.Key == exchange.PartTurbineType {
			label, names = "Replaces", []string{"The one that fits"}
		}
		if study := c.destination(); study != nil {
			for _, kind := range study.Case.(*model.Wind).Problem.TurbineTypes {
				names = append(names, kind.Name)
			}
		}
		c.choice(label, names, 0, func(i int) { o.Type = append([]string{""}, names[1:]...)[i] })
	case exchange.AskDensity:
		c.number("Air density", "kg/m³, to interpolate", func(x float64) { o.AirDensity = x })
	case exchange.AskHeight:
		c.number("Height (m)", automatic, func(x float64) { o.HeightM = x })
	case exchange.AskSectors:
		counts := []int{8, 12, 16, 24, 36, 72}
		c.choice("Sectors", strings.Fields(strings.Trim(fmt.Sprint(counts), "[]")), 1, func(i int) { o.Sectors = counts[i] })
	case exchange.AskWeibull:
		c.flag("Fit Weibull sectors", &o.Weibull)
	case exchange.AskCRS:
		values, titles := coordinateSystems()
		c.choice("Coordinates", titles, slices.Index(values, o.CRS), func(i int) { o.CRS = values[i] })
	case exchange.AskDates:
		orders := []mast.Order{"", mast.DayFirst, mast.MonthFirst}
		c.choice("Dates", []string{automatic, "Day first: 31/01", "Month first: 01/31"}, 0, func(i int) { o.Dates = orders[i] })
	case exchange.AskDecimal:
		marks := []table.Decimal{table.Unknown, table.Point, table.Comma}
		c.choice("Decimal mark", []string{automatic, "Point: 1,234.5", "Comma: 1.234,5"}, 0, func(i int) { o.Decimal = marks[i] })
	case exchange.AskEncoding:
		values := append([]string{""}, text.CodePages...)
		c.choice("Encoding", append([]string{automatic}, text.CodePages...), slices.Index(values, o.Encoding), func(i int) { o.Encoding = values[i] })
	}
}

func coordinateSystems() (values, titles []string) {
	values = []string{"", "local", "lonlat", "latlon"}
	titles = []string{automatic, "local: metres on the map", "lonlat: longitude first", "latlon: latitude first"}
	for _, half := range []string{"N", "S"} {
		for zone := 1; zone <= 60; zone++ {
			values, titles = append(values, fmt.Sprint("utm", zone, half)), append(titles, fmt.Sprint("UTM zone ", zone, half))
		}
	}
	return values, titles
}
