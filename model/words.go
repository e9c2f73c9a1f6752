package model

import (
	"strings"
	"unicode"
)

// Counted gives a count with its noun, as in "1 bus" and "1,200 buses".
func Counted(count int, noun string) string {
	switch {
	case count == 1:
	case noun == "vertex":
		noun = "vertices"
	case strings.HasSuffix(noun, "s") || strings.HasSuffix(noun, "ch"):
		noun += "es"
	default:
		noun += "s"
	}
	return FormatRounded(float64(count), 0) + " " + noun
}

// Capitalised raises the first letter.
func Capitalised(text string) string {
	letters := []rune(text)
	if len(letters) > 0 {
		letters[0] = unicode.ToUpper(letters[0])
	}
	return string(letters)
}

// InSentence lowers the first letter of a label, unless it starts a symbol or
// an abbreviation such as "R" or "LOLP".
func InSentence(label string) string {
	letters := []rune(label)
	if len(letters) > 1 && unicode.IsLower(letters[1]) {
		letters[0] = unicode.ToLower(letters[0])
	}
	return string(letters)
}
