package model

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// Checker collects the faults of a study.
type Checker struct {
	faults Faults
}

// mostFaults keeps the check of a wholly wrong table quick.
const mostFaults = 1000

// Faultf notes a fault at a place.
func (c *Checker) Faultf(path, format string, args ...any) {
	if len(c.faults) < mostFaults {
		c.faults = append(c.faults, Findingf(path, format, args...))
	}
}

// Require notes a fault unless the condition holds, and returns the condition.
func (c *Checker) Require(holds bool, path, format string, args ...any) bool {
	if !holds {
		c.Faultf(path, format, args...)
	}
	return holds
}

// Sound reports whether no fault has been noted so far.
func (c *Checker) Sound() bool { return len(c.faults) == 0 }

// UniqueNames notes the rows of a list whose name is empty or repeated, and
// returns the row of each name.
func UniqueNames[T any](c *Checker, path, noun string, rows []T, name func(T) string) map[string]int {
	index := make(map[string]int, len(rows))
	for row, item := range rows {
		first, repeated := index[name(item)]
		switch {
		case strings.TrimSpace(name(item)) == "":
			c.Faultf(RowPath(path, row)+".name", "The %s in row %d has no name.", noun, row+1)
		case repeated:
			c.Faultf(RowPath(path, row)+".name", "The %s in row %d has the same name, %s, as that in row %d.", noun, row+1, name(item), first+1)
		default:
			index[name(item)] = row
		}
	}
	return index
}

// Faults lists what is wrong with the study's input.
func (s *Study) Faults() Faults {
	walk := &rangeWalk{}
	walk.members(reflect.ValueOf(s.Case).Elem())
	if walk.Sound() {
		s.Case.Check(&walk.Checker)
	}
	walk.members(reflect.ValueOf(s).Elem())
	s.Search.check(&walk.Checker)
	return walk.faults
}

// Validate returns the study's faults as an error, or nil.
func (s *Study) Validate() error {
	if faults := s.Faults(); len(faults) > 0 {
		return faults
	}
	return nil
}

// rangeWalk holds every field of a study to its description. It keeps a trail
// and spells a path only for a fault, as studies are checked on every edit.
type rangeWalk struct {
	Checker
	trail []crumb
}

// crumb is a member, an item of a map (key), or an item of a list (row).
type crumb struct {
	member *Member
	key    string
	row    int
	value  reflect.Value
}

func (w *rangeWalk) members(owner reflect.Value) {
	members := Members(owner.Type())
	for i := range members {
		m := &members[i]
		if v := owner.FieldByIndex(m.Index); !m.IsAbsent(v) {
			w.visit(crumb{member: m, key: m.Key, value: v})
		}
	}
}

func (w *rangeWalk) visit(at crumb) {
	w.trail = append(w.trail, at)
	defer func() { w.trail = w.trail[:len(w.trail)-1] }()
	switch v := reflect.Indirect(at.value); v.Kind() {
	case reflect.Invalid:
		w.fault(fmt.Errorf("is missing"))
	case reflect.Struct:
		w.members(v)
	case reflect.Slice, reflect.Array:
		if most := at.member.Most; most > 0 && v.Len() > most {
			w.fault(fmt.Errorf("has %d rows; the limit is %d", v.Len(), most))
			return
		}
		for row := range v.Len() {
			w.visit(crumb{member: at.member, row: row, value: v.Index(row)})
		}
	case reflect.Map:
		for _, key := range SortedKeys(v) {
			w.visit(crumb{member: at.member, key: key.String(), value: v.MapIndex(key)})
		}
	default:
		if err := at.member.Check(load(v)); err != nil {
			w.fault(err)
		}
	}
}

// SortedKeys returns the keys of a map with text keys in a fixed order.
func SortedKeys(v reflect.Value) []reflect.Value {
	keys := v.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
	return keys
}

func (w *rangeWalk) fault(cause error) {
	var path string
	var owners []string
	for _, at := range w.trail {
		if at.key == "" {
			path = RowPath(path, at.row)
		} else {
			path = JoinPath(path, at.key)
		}
		if at.key != at.member.Key {
			owners = append(owners, at.name())
		}
	}
	subject := w.trail[len(w.trail)-1].member.Label
	if len(owners) > 0 {
		subject = Capitalised(strings.Join(owners, ", ")) + ": " + InSentence(subject)
	}
	w.Faultf(path, "%s %v.", subject, cause)
}

// name calls a row by its name or id if it has one, else by its number.
func (at crumb) name() string {
	noun := at.member.Row
	if noun == "" {
		noun = "row"
	}
	if at.key != "" {
		return noun + " " + at.key
	}
	if at.value.Kind() == reflect.Struct {
		for _, m := range Members(at.value.Type()) {
			if m.Key != "name" && m.Key != "id" {
				continue
			}
			if name := load(at.value.FieldByIndex(m.Index)).String(); name != "" {
				return noun + " " + name
			}
		}
	}
	return fmt.Sprintf("%s %d", noun, at.row+1)
}
