package results

import (
	"bytes"
	"cmp"
	"encoding/json"
	"io"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// WriteJSON encodes a struct or Record, indented. Unlike encoding/json it writes NaN
// as null and a nil slice as [], and never holds the whole text in memory.
func WriteJSON(out io.Writer, value any) error {
	e := &encoder{out: out}
	e.object(reflect.Indirect(reflect.ValueOf(value)))
	e.text("\n")
	e.flush()
	return e.err
}

// JSON is what WriteJSON writes.
func JSON(value any) ([]byte, error) {
	var text bytes.Buffer
	err := WriteJSON(&text, value)
	return text.Bytes(), err
}

// MarshalJSON implements json.Marshaler, by the rules of WriteJSON.
func (r Record) MarshalJSON() ([]byte, error) { return JSON(r) }

type encoder struct {
	out     io.Writer
	pending []byte
	indent  string
	err     error // the first
}

func (e *encoder) text(text string) { e.pending = append(e.pending, text...) }

func (e *encoder) flush() {
	if e.err == nil {
		_, e.err = e.out.Write(e.pending)
	}
	e.pending = e.pending[:0]
}

// nest writes brackets around the items, each of which calls next before it is written.
func (e *encoder) nest(opening, closing string, items func(next func())) {
	const blanks = "                                                                "
	outer, empty := e.indent, true
	e.indent = blanks[:min(len(blanks), len(outer)+2)]
	e.text(opening)
	items(func() {
		if !empty {
			e.text(",")
		}
		empty = false
		if len(e.pending) > 1<<16 {
			e.flush()
		}
		e.text("\n")
		e.text(e.indent)
	})
	e.indent = outer
	if !empty {
		e.text("\n")
		e.text(outer)
	}
	e.text(closing)
}

func (e *encoder) object(v reflect.Value) {
	e.nest("{", "}", func(next func()) {
		visit(v, func(name string, value reflect.Value) {
			next()
			e.quoted(name)
			e.text(": ")
			e.value(value)
		})
	})
}

func (e *encoder) value(v reflect.Value) {
	switch kind := v.Kind(); {
	case !v.IsValid() || ((kind == reflect.Pointer || kind == reflect.Interface) && v.IsNil()):
		e.text("null")
	case v.Type() == recordType:
		e.object(v)
	case v.Type().NumMethod() > 0 && v.Type().Implements(marshalerType):
		e.standard(v.Interface())
	case kind == reflect.Pointer || kind == reflect.Interface:
		e.value(v.Elem())
	case kind == reflect.Struct:
		e.object(v)
	case kind == reflect.Map:
		e.object(reflect.ValueOf(sortedByName(v)))
	case (kind == reflect.Slice || kind == reflect.Array) && v.Type().Elem().Kind() != reflect.Uint8:
		e.nest("[", "]", func(next func()) {
			for i := range v.Len() {
				next()
				e.value(v.Index(i))
			}
		})
	case kind == reflect.Float64:
		e.number(v.Float())
	case kind == reflect.Bool:
		e.pending = strconv.AppendBool(e.pending, v.Bool())
	case kind == reflect.String:
		e.quoted(v.String())
	default:
		e.standard(v.Interface())
	}
}

var marshalerType = reflect.TypeFor[json.Marshaler]()

func sortedByName(v reflect.Value) (fields Record) {
	for key, item := range v.Seq2() {
		fields = append(fields, Field{key.String(), item.Interface()})
	}
	slices.SortFunc(fields, func(a, b Field) int { return strings.Compare(a.Name, b.Name) })
	return fields
}

func (e *encoder) number(value float64) {
	switch size := math.Abs(value); {
	case math.IsNaN(value) || math.IsInf(value, 0):
		e.text("null")
	case size >= 1e-6 && size < 1e21:
		e.pending = strconv.AppendFloat(e.pending, value, 'f', -1, 64)
	default:
		e.standard(value)
	}
}

var needsNoEscape = func() (plain [256]bool) {
	for c := ' '; c <= '~'; c++ {
		plain[c] = !strings.ContainsRune(`"\<>&`, c)
	}
	return plain
}()

func (e *encoder) quoted(text string) {
	for i := range len(text) {
		if !needsNoEscape[text[i]] {
			e.standard(text)
			return
		}
	}
	e.text(`"`)
	e.text(text)
	e.text(`"`)
}

// standard leaves a value to encoding/json.
func (e *encoder) standard(value any) {
	text, err := json.MarshalIndent(value, e.indent, "  ")
	e.pending, e.err = append(e.pending, text...), cmp.Or(e.err, err)
}
