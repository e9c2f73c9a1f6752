package matpower

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind int

const (
	endOfFile tokenKind = iota
	endOfLine
	numberToken
	nameToken
	textToken
	symbolToken
)

type token struct {
	kind   tokenKind
	text   string
	line   int
	spaced bool // white space stands before it, which matters between brackets
}

func (t token) is(symbol string) bool { return t.kind == symbolToken && t.text == symbol }

func (t token) isWord(word string) bool { return t.kind == nameToken && t.text == word }

func (t token) String() string {
	switch t.kind {
	case endOfFile:
		return "the end of the file"
	case endOfLine:
		return "the end of the line"
	default:
		return fmt.Sprintf("%.40q", t.text)
	}
}

// A scanner cuts MATLAB source into tokens. It is a small value: a copy marks
// a place to come back to.
type scanner struct {
	rest  string // with \n for every line end
	line  int
	token token
}

func newScanner(source string) scanner {
	// Text pasted from a paper brings typographic minus signs and hard spaces.
	plain := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u2212", "-", "\u00a0", " ", "\ufeff", "", "\x1a", "")
	s := scanner{rest: plain.Replace(source), line: 1, token: token{kind: endOfLine}}
	s.next()
	return s
}

// peek returns the token after the present one.
func (s *scanner) peek() token {
	ahead := *s
	ahead.next()
	return ahead.token
}

func (s *scanner) next() {
	previous := s.token
	spaced := s.skipBlanks(previous.kind == endOfLine)
	s.token = token{line: s.line, spaced: spaced}
	if s.rest == "" {
		return
	}
	afterValue := previous.kind == numberToken || previous.kind == nameToken ||
		previous.is(")") || previous.is("]") || previous.is("}") || previous.is("'")
	switch c := s.rest[0]; {
	case c == '\n':
		s.take(endOfLine, 1)
		s.line++
	case isDigit(c) || c == '.' && len(s.rest) > 1 && isDigit(s.rest[1]):
		s.take(numberToken, numberLength(s.rest))
	case isLetter(c):
		s.take(nameToken, span(s.rest, 0, func(c byte) bool { return isLetter(c) || isDigit(c) }))
	case c == '"' || c == '\'' && (spaced || !afterValue):
		s.quoted()
	case len(s.rest) > 1 && isPair(s.rest[:2]):
		s.take(symbolToken, 2)
	default:
		_, size := utf8.DecodeRuneInString(s.rest)
		s.take(symbolToken, size)
	}
}

func (s *scanner) take(kind tokenKind, length int) {
	s.token.kind, s.token.text, s.rest = kind, s.rest[:length], s.rest[length:]
}

// skipBlanks passes spaces, comments and continuations, and reports whether there were any.
func (s *scanner) skipBlanks(lineStart bool) bool {
	before := len(s.rest)
	for {
		s.rest = strings.TrimLeftFunc(s.rest, func(r rune) bool { return r != '\n' && unicode.IsSpace(r) })
		switch {
		case strings.HasPrefix(s.rest, "..."):
			s.restOfLine()
			s.passLineEnd()
		case strings.HasPrefix(s.rest, "%") || strings.HasPrefix(s.rest, "#"):
			if comment := s.restOfLine(); lineStart && comment[1:] == "{" {
				s.skipBlockComment()
			}
		default:
			return len(s.rest) < before
		}
	}
}

func (s *scanner) skipBlockComment() {
	for depth := 1; depth > 0 && s.rest != ""; {
		s.passLineEnd()
		switch s.restOfLine() {
		case "%{", "#{":
			depth++
		case "%}", "#}":
			depth--
		}
	}
}

// restOfLine passes and returns, trimmed, all before the next line end.
func (s *scanner) restOfLine() string {
	line, _, _ := strings.Cut(s.rest, "\n")
	s.rest = s.rest[len(line):]
	return strings.TrimSpace(line)
}

func (s *scanner) passLineEnd() {
	if s.rest != "" {
		s.rest = s.rest[1:]
		s.line++
	}
}

// quoted reads a string, in which a doubled quote stands for one. A quote that
// is never closed becomes a symbol, which no rule accepts.
func (s *scanner) quoted() {
	quote := s.rest[:1]
	for at := 1; at < len(s.rest) && s.rest[at] != '\n'; at++ {
		if s.rest[at] != quote[0] {
			continue
		}
		if strings.HasPrefix(s.rest[at+1:], quote) {
			at++
			continue
		}
		s.take(textToken, at+1)
		s.token.text = strings.ReplaceAll(s.token.text[1:at], quote+quote, quote)
		return
	}
	s.take(symbolToken, 1)
}

func numberLength(text string) int {
	at := span(text, 0, isDigit)
	if rest := text[at:]; strings.HasPrefix(rest, ".") && !strings.HasPrefix(rest, "...") && (len(rest) < 2 || !isPair(rest[:2])) {
		at = span(text, at+1, isDigit)
	}
	if at+1 < len(text) && strings.IndexByte("eEdD", text[at]) >= 0 {
		digits := at + 1
		if text[digits] == '+' || text[digits] == '-' {
			digits++
		}
		if end := span(text, digits, isDigit); end > digits {
			return end
		}
	}
	return at
}

func span(text string, from int, belongs func(byte) bool) int {
	for from < len(text) && belongs(text[from]) {
		from++
	}
	return from
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isLetter(c byte) bool { return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c == '_' }

func isPair(symbol string) bool {
	switch symbol {
	case ".*", "./", ".^", ".'", "==", "~=", "!=", "<=", ">=", "&&", "||":
		return true
	}
	return false
}
