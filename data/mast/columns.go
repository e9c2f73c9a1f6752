package mast

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gridwright/data/table"
)

// The fields of a record, in the order of the table's columns.
const (
	speedField = iota
	directionField
	timeField
	clockField
)

var fields = []table.Field{
	{Key: "speed", Label: "Wind speed", Unit: "m/s", Number: true, Required: true},
	{Key: "direction", Label: "Wind direction", Unit: "°", Number: true, Required: true},
	{Key: "time", Label: "Date and time", Aka: []string{"timestamp", "date time", "date", "tmstamp", "datum", "zeitstempel", "time utc"}},
	{Key: "clock", Label: "Time of day", Aka: []string{"time", "hour", "uhrzeit", "zeit"}},
}

// Channel names are free text, such as Spd80mN, WS_80m_Avg or "Wind speed 80 m [m/s]".
var (
	speedName     = regexp.MustCompile(`spd|speed|veloc|anem|geschw|vitesse|(^|[^a-z])(m?ws|ff|vel)([^a-z]|avg|mean|$)|^[uv][ _]?\d|^[uv]$`)
	directionName = regexp.MustCompile(`dir|vane|richtung|(^|[^a-z])(m?wd|dd)([^a-z]|avg|mean|$)`)
	statisticName = regexp.MustCompile(`std|dev|sigma|max|gust|turb|vert|flag|count|qual|avail|(^|\D)min|sd\d*([^a-z]|$)|(^|[^a-z])ti([^a-z]|$)`)
	// Campbell's loggers end a name with its processing: the time of an extreme, a sample at one, a total, a
	// histogram, and a wind vector's resultant speed and the spread of its direction.
	loggerStatistic = regexp.MustCompile(`_(tmx|tmn|smm|tot|hst|cov|mmt|u_wvt|sdu_wvt)(\(\d+\))?$`)
	heightInName    = regexp.MustCompile(`(\d+(?:\.\d+)?)[ _]?(min|m/s|m|ft)?`)
)

func isStatistic(header string) bool {
	return statisticName.MatchString(header) || loggerStatistic.MatchString(header)
}

func isDirection(header string) bool {
	header = strings.ToLower(header)
	return len(header) < 80 && directionName.MatchString(header) && !isStatistic(header)
}

func isSpeed(header string) bool {
	header = strings.ToLower(header)
	return len(header) < 80 && speedName.MatchString(header) && !isStatistic(header) && !directionName.MatchString(header)
}

// Names scores a row as the header of a wind record, for table.Locate.
func Names(cells []string) int {
	if slices.ContainsFunc(cells, isSpeed) && slices.ContainsFunc(cells, isDirection) {
		return 4
	}
	return 0
}

// heightOf returns the height in a channel's name, or 0. A bare number below 10 counts the channel.
func heightOf(header string) float64 {
	bare := 0.0
	for _, found := range heightInName.FindAllStringSubmatch(strings.ToLower(header), -1) {
		number, _ := strconv.ParseFloat(found[1], 64)
		switch {
		case number > 1000:
		case found[2] == "m":
			return number
		case found[2] == "ft":
			return table.Tidy(number * 0.3048)
		case found[2] == "" && number >= 10 && !strings.HasPrefix(strings.ToLower(header), "ch"):
			bare = number
		}
	}
	return bare
}

// chooseChannel takes the channel nearest to a height and, of several there, the first in the alphabet.
// It returns no name if there is no such channel.
func chooseChannel(t *table.Table, field int, is func(string) bool, height float64) (name string, among int, err error) {
	var channels []int
	for i, header := range t.Headers {
		if is(header) {
			channels = append(channels, i)
		}
	}
	if len(channels) == 0 {
		return "", 0, nil
	}
	best := slices.MinFunc(channels, func(i, j int) int {
		a, b := t.Headers[i], t.Headers[j]
		return cmp.Or(cmp.Compare(math.Abs(heightOf(a)-height), math.Abs(heightOf(b)-height)), cmp.Compare(heightOf(b), heightOf(a)), cmp.Compare(a, b))
	})
	if len(channels) > 1 && heightOf(t.Headers[best]) == 0 {
		return "", 0, fmt.Errorf("%q and %q could both be %s: %w",
			t.ColumnName(channels[0]), t.ColumnName(channels[1]), fields[field].Key, table.ErrWhichColumn)
	}
	return t.ColumnName(best), len(channels), nil
}
