package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Field is a column that a caller wants.
type Field struct {
	Key, Label, Unit string
	// Aka lists the column's other usual names.
	Aka              []string
	Number, Required bool
}

// reading is one way to understand a header: a squashed name, and the unit or remark that follows it.
type reading struct{ name, unit string }

const longestHeader = 120

var bracketed = regexp.MustCompile(`^(.*?)\s*[(\[{](.*)[)\]}]\s*$`)

// readings lists the ways to part a header into name and unit, the longest name first.
func readings(header string) []reading {
	if header == "" || len(header) > longestHeader {
		return nil
	}
	header = norm.NFKC.String(strings.ReplaceAll(header, "º", "°"))
	if parts := bracketed.FindStringSubmatch(header); parts != nil {
		unit := strings.TrimSpace(parts[2])
		if IsUnit(unit) {
			return []reading{{Squash(parts[1]), unit}}
		}
		all := []reading{{Squash(header), ""}}
		for _, inner := range readings(parts[1]) {
			if inner.unit == "" {
				inner.unit = unit
			}
			all = append(all, inner)
		}
		return all
	}
	var all []reading
	if !strings.ContainsAny(header, "%‰°") {
		all = append(all, reading{Squash(header), ""})
	}
	for i := len(header) - 1; i > 0; i-- {
		name, unit := header[:i], strings.TrimLeft(header[i:], " _,/-")
		parted := len(unit) < len(header)-i || unit == "%" || unit == "°"
		if parted && IsUnit(unit) {
			all = append(all, reading{Squash(strings.TrimSuffix(strings.ToLower(name), " in")), unit})
		}
	}
	return all
}

// unitIn returns the unit in a header whose name is not known. Outside brackets only a unit that suits the
// field counts, since the A in "Speed 80 m A" is no ampere.
func unitIn(header string, field Field) string {
	unit := ""
	for _, r := range readings(header) {
		if _, err := Factor(r.unit, field.Unit); IsUnit(r.unit) && (err == nil || bracketed.MatchString(header)) {
			unit = r.unit
		}
	}
	return unit
}

// Squash keeps only the letters and digits of a name, in lower case, so that "Hub height" equals "hub_height".
func Squash(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '#' {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// fit says how well a header names a field. A lower rank is better.
type fit struct {
	rank int
	unit string
}

const (
	rankOwnName = iota
	rankAka
	rankWrongUnit = 1000
)

// names holds a field's squashed names with their ranks.
type names map[string]int

func namesOf(field Field) names {
	all := names{}
	add := func(name string, rank int) {
		for _, r := range readings(name) {
			_, taken := all[r.name]
			if _, err := Factor(r.unit, field.Unit); !taken && r.name != "" && (r.unit == "" || err == nil) {
				all[r.name] = rank
			}
		}
	}
	add(field.Key, rankOwnName)
	add(field.Label, rankOwnName)
	for i, aka := range field.Aka {
		if field.Number {
			i = 0 // Two columns of figures that could both be meant are a question for the user.
		}
		add(aka, rankAka+i)
	}
	return all
}

func (n names) fit(header []reading, field Field) (fit, bool) {
	at := slices.IndexFunc(header, func(r reading) bool { _, known := n[r.name]; return known })
	if at < 0 {
		return fit{}, false
	}
	found := fit{n[header[at].name], header[at].unit}
	if _, err := Factor(found.unit, field.Unit); IsUnit(found.unit) && err != nil {
		found.rank += rankWrongUnit
	}
	return found, true
}

// Letter names a column as spreadsheets do: A, B, ... AA.
func Letter(column int) string {
	if column < 26 {
		return string(rune('A' + column))
	}
	return Letter(column/26-1) + Letter(column%26)
}
