package domain

import (
	"encoding/json"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	quickjson "github.com/segmentio/encoding/json"
)

// The store reads events with a quicker decoder than the standard one, which earlier releases used.
func TestBothDecodersReadEveryEventAlike(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, name := range slices.Sorted(maps.Keys(eventTypes)) {
		for range 200 {
			written, _ := NewEvent(name)
			fillRandomly(t, random, reflect.ValueOf(written).Elem())
			decodeWithBoth(t, written)
		}
	}
}

// Whatever event the standard decoder can read, the other reads alike once it is written as the store writes it.
func FuzzBothDecoders(f *testing.F) {
	names, random := slices.Sorted(maps.Keys(eventTypes)), rand.New(rand.NewPCG(2, 0))
	for i, name := range names {
		event, _ := NewEvent(name)
		fillRandomly(f, random, reflect.ValueOf(event).Elem())
		data, _ := json.Marshal(event)
		f.Add(uint8(i), data)
	}
	f.Fuzz(func(t *testing.T, kind uint8, data []byte) {
		name := names[int(kind)%len(names)]
		if event, _ := NewEvent(name); json.Unmarshal(data, event) == nil {
			decodeWithBoth(t, event)
		}
	})
}

func decodeWithBoth(t *testing.T, written Event) {
	data, err := json.Marshal(written)
	if err != nil {
		t.Fatal(err)
	}
	want, _ := NewEvent(TypeOf(written))
	got, _ := NewEvent(TypeOf(written))
	wantErr, err := json.Unmarshal(data, want), quickjson.Unmarshal(data, got)
	if (err == nil) != (wantErr == nil) || err == nil && !reflect.DeepEqual(got, want) {
		t.Fatalf("%s %s\nis read as %+v (%v), not as %+v (%v)", TypeOf(written), data, got, err, want, wantErr)
	}
}

// fillRandomly sets every field that JSON sees. Lists, maps and pointers are also left nil, or empty.
func fillRandomly(t testing.TB, random *rand.Rand, v reflect.Value) {
	texts := []string{"", "A1:pane~2", `"quoted" \ <b>&`, "Größe\t木材 😀\u2028\x00"}
	switch v.Kind() {
	case reflect.Bool:
		v.SetBool(random.IntN(2) == 0)
	case reflect.Int, reflect.Int64:
		switch v.SetInt(1 + random.Int64N(1000)); v.Type() {
		case reflect.TypeFor[Length]():
			v.SetInt(1 + random.Int64N(int64(MaxLength)>>random.IntN(30)))
		case reflect.TypeFor[Duration]():
			v.SetInt(v.Int() * int64(time.Second))
		}
	case reflect.Uint64:
		v.SetUint(random.Uint64())
	case reflect.Float64:
		v.SetFloat(random.NormFloat64() * []float64{0, 1e-9, 1, 1e22}[random.IntN(4)])
	case reflect.String:
		v.SetString(texts[random.IntN(len(texts))])
	case reflect.Struct:
		for field, value := range v.Fields() {
			if field.IsExported() || field.Anonymous {
				fillRandomly(t, random, value)
			}
		}
	case reflect.Int32:
		v.SetInt(int64(random.Int32()))
	case reflect.Pointer:
		if random.IntN(4) > 0 {
			v.Set(reflect.New(v.Type().Elem()))
			fillRandomly(t, random, v.Elem())
		}
	case reflect.Slice, reflect.Array:
		if n := random.IntN(4) - 1; n >= 0 && v.Kind() == reflect.Slice {
			v.Set(reflect.MakeSlice(v.Type(), n, n))
		}
		for i := range v.Len() {
			fillRandomly(t, random, v.Index(i))
		}
	case reflect.Map:
		v.Set(reflect.MakeMap(v.Type()))
		for range random.IntN(3) {
			key, value := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
			fillRandomly(t, random, key)
			fillRandomly(t, random, value)
			v.SetMapIndex(key, value)
		}
	default:
		t.Fatalf("an event holds a %s, which this test cannot fill", v.Type())
	}
}
