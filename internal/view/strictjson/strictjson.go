// Package strictjson reads JSON that people wrote. Unlike encoding/json, it
// reports every fault, each with its whole path, such as items[3].width; and it
// refuses fields that are unknown, given twice or spelled in another case.
package strictjson

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/cutplan/cutplan/domain"
)

// maxElements bounds a list before memory is spent on it. No list that cutplan
// reads has more entries than a job has pieces.
const maxElements = domain.MaxPieces

// Decode reads one JSON object into target, leaving absent fields as they are.
// A null counts as absent, except in a field of type **T, which it points at nil.
func Decode[T any](data []byte, target *T) error {
	if err := checkSyntax(data); err != nil {
		return err
	}
	d := decoder{in: json.NewDecoder(bytes.NewReader(data)), data: data}
	if d.peek() != '{' {
		return domain.Errorf(domain.Unreadable, "the JSON must be an object, in { and }")
	}
	if err := d.value(reflect.ValueOf(target).Elem(), ""); err != nil {
		return err
	}
	return d.faults.Err()
}

func checkSyntax(data []byte) error {
	if json.Valid(data) {
		return nil
	}
	err := json.Unmarshal(data, &struct{}{})
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		before := data[:syntax.Offset]
		line, column := 1+bytes.Count(before, []byte("\n")), len(before)-bytes.LastIndexByte(before, '\n')-1
		return domain.Errorf(domain.Unreadable, "not JSON: line %d, column %d: %v", line, column, err)
	}
	return domain.Errorf(domain.Unreadable, "not JSON: %v", err)
}

type decoder struct {
	in     *json.Decoder
	data   []byte
	faults domain.Faults
}

// peek returns the first byte of the next value.
func (d *decoder) peek() byte {
	return bytes.TrimLeft(d.data[d.in.InputOffset():], " \t\r\n:,")[0]
}

func (d *decoder) value(v reflect.Value, path string) error {
	next := d.peek()
	for v.Kind() == reflect.Pointer && (next != 'n' || v.Type().Elem().Kind() == reflect.Pointer) {
		v.Set(reflect.New(v.Type().Elem()))
		v = v.Elem()
	}
	_, custom := reflect.TypeAssert[json.Unmarshaler](v.Addr())
	switch {
	case next == 'n':
		return d.skip()
	case next == '{' && !custom && v.Kind() == reflect.Struct:
		return d.object(v, path)
	case next == '[' && !custom && v.Kind() == reflect.Slice:
		return d.list(v, path)
	case v.Kind() == reflect.String && '0' <= next && next <= '9':
		// Ids and stacks are often written as bare numbers.
		var number json.Number
		err := d.in.Decode(&number)
		v.SetString(string(number))
		return err
	case !custom && (v.CanInt() || v.CanFloat()):
		d.number(v, path)
		return nil
	}
	err := d.in.Decode(v.Addr().Interface())
	if _, wrongType := errors.AsType[*json.UnmarshalTypeError](err); wrongType {
		d.faults.Addf(path, "must be %s", describe(v.Kind()))
	} else if err != nil {
		d.faults.Addf(path, "%s", strings.TrimPrefix(err.Error(), "json: "))
	}
	return nil
}

// number takes 2, 2.0 and "2" alike, as exports from spreadsheets and databases give them.
func (d *decoder) number(v reflect.Value, path string) {
	var text json.Number
	err := d.in.Decode(&text)
	n, tooLarge := text.Float64()
	switch {
	case err != nil, tooLarge != nil, v.CanInt() && (n != math.Trunc(n) || math.Abs(n) > 1<<53):
		d.faults.Addf(path, "must be %s", describe(v.Kind()))
	case v.CanInt():
		v.SetInt(int64(n))
	default:
		v.SetFloat(n)
	}
}

func (d *decoder) object(v reflect.Value, path string) error {
	if path != "" {
		path += "."
	}
	fields, seen := fieldsOf(v.Type()), make([]string, 0, 8)
	return d.each(func(int) error {
		token, err := d.in.Token()
		if err != nil {
			return err
		}
		name, _ := token.(string)
		index, known := fields[name]
		switch {
		case len(fields) == 0:
			d.faults.Addf(fmt.Sprintf("%s%.40s", path, name), "no field is read here")
		case !known:
			d.faults.Addf(fmt.Sprintf("%s%.40s", path, name), "is not one of %s", strings.Join(slices.Sorted(maps.Keys(fields)), ", "))
		case slices.Contains(seen, name):
			d.faults.Addf(path+name, "is given twice")
		default:
			seen = append(seen, name)
			return d.value(v.FieldByIndex(index), path+name)
		}
		return d.skip()
	})
}

func (d *decoder) list(v reflect.Value, path string) error {
	v.Set(reflect.MakeSlice(v.Type(), 0, 0))
	return d.each(func(i int) error {
		if i == maxElements {
			return domain.Errorf(domain.TooLarge, "%s has more than %d entries", path, maxElements)
		}
		v.Grow(1)
		v.SetLen(i + 1)
		return d.value(v.Index(i), fmt.Sprintf("%s[%d]", path, i))
	})
}

// each calls read for every member of the object or list that comes next.
func (d *decoder) each(read func(i int) error) error {
	_, err := d.in.Token()
	for i := 0; err == nil && d.in.More(); i++ {
		err = read(i)
	}
	if err == nil {
		_, err = d.in.Token()
	}
	return err
}

func (d *decoder) skip() error { return d.in.Decode(new(json.RawMessage)) }

var fieldCache sync.Map // reflect.Type to map[string][]int

func fieldsOf(t reflect.Type) map[string][]int {
	if cached, ok := fieldCache.Load(t); ok {
		return cached.(map[string][]int)
	}
	fields := map[string][]int{}
	for _, f := range reflect.VisibleFields(t) {
		if name, _, _ := strings.Cut(f.Tag.Get("json"), ","); name != "" && name != "-" {
			fields[name] = f.Index
		}
	}
	fieldCache.Store(t, fields)
	return fields
}

func describe(kind reflect.Kind) string {
	switch kind {
	case reflect.String:
		return "text, in quotes"
	case reflect.Bool:
		return "true or false"
	case reflect.Float64:
		return "a number"
	case reflect.Slice:
		return "a list, in [ and ]"
	case reflect.Struct:
		return "an object, in { and }"
	default:
		return "a whole number"
	}
}
