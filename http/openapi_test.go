package http

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/eventstore"
)

func schemas(t testing.TB) openapi3.Schemas {
	doc, err := description()
	if err != nil {
		t.Fatal(err)
	}
	return doc.Components.Schemas
}

// checkEvents holds the data of each event in a log to the schema that its type names.
func checkEvents(t testing.TB, store *eventstore.Store) {
	log := store.Follower(0, eventstore.Interest{})
	for {
		events, err := log.Events(context.WithoutCancel(t.Context()), 1000)
		if err != nil {
			t.Error(err)
		}
		if len(events) == 0 {
			return
		}
		for _, e := range events {
			var data any
			if schema := schemas(t)[e.Type]; schema == nil || json.Unmarshal(e.Data, &data) != nil {
				t.Errorf("event %d, %s, has no schema or no data", e.Position, e.Type)
			} else if err := schema.Value.VisitJSON(data); err != nil {
				t.Errorf("event %d, %s, is not as described: %.600v", e.Position, e.Type, err)
			}
		}
	}
}

func TestEachEventHasASchemaWithAllItsFields(t *testing.T) {
	_, unknown := domain.EventTypes("?")
	_, list, _ := strings.Cut(unknown.Error(), "one of ")
	all := schemas(t)
	for name := range strings.SplitSeq(list, ", ") {
		event, ok := domain.NewEvent(name)
		if !ok {
			t.Fatalf("%q is no type of event", name)
		}
		if !slices.ContainsFunc(all["EventData"].Value.AnyOf, func(s *openapi3.SchemaRef) bool { return s.Ref == "#/components/schemas/"+name }) {
			t.Errorf("%s needs a schema in openapi.yaml, listed under EventData", name)
			continue
		}
		checkShape(t, name, reflect.TypeOf(event), all[name].Value)
	}
}

// checkShape holds a schema to the Go type that is written as its JSON, so that it covers fields which no test happens to set.
func checkShape(t *testing.T, place string, typ reflect.Type, schema *openapi3.Schema) {
	for typ.Kind() == reflect.Pointer {
		typ = typ.Elem()
	}
	if typ.Implements(reflect.TypeFor[json.Marshaler]()) || len(schema.OneOf) > 0 {
		return // only real events show its form
	}
	want := openapi3.TypeObject
	switch value := reflect.Zero(typ); {
	case typ.Kind() == reflect.Struct:
		checkFields(t, place, typ, schema)
		return
	case typ.Kind() == reflect.Slice || typ.Kind() == reflect.Array:
		want = openapi3.TypeArray
	case typ.Kind() == reflect.String:
		want = openapi3.TypeString
	case typ.Kind() == reflect.Bool:
		want = openapi3.TypeBoolean
	case value.CanFloat():
		want = openapi3.TypeNumber
	case value.CanInt() || value.CanUint():
		want = openapi3.TypeInteger
	}
	switch {
	case !schema.Type.Is(want):
		t.Errorf("%s is described as %v, not as %s", place, schema.Type.Slice(), want)
	case want == openapi3.TypeArray:
		checkShape(t, place+"[]", typ.Elem(), schema.Items.Value)
	case want == openapi3.TypeObject:
		checkShape(t, place+".*", typ.Elem(), schema.AdditionalProperties.Schema.Value)
	}
}

func checkFields(t *testing.T, place string, typ reflect.Type, schema *openapi3.Schema) {
	properties := propertiesOf(schema)
	for _, field := range reflect.VisibleFields(typ) {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if !field.IsExported() || name == "-" || field.Anonymous && name == "" {
			continue
		}
		if property := properties[name]; property == nil {
			t.Errorf("%s.%s is not in openapi.yaml", place, cmp.Or(name, field.Name))
		} else {
			checkShape(t, place+"."+name, field.Type, property.Value)
		}
	}
}

func propertiesOf(schema *openapi3.Schema) openapi3.Schemas {
	all := openapi3.Schemas{}
	for _, part := range schema.AllOf {
		maps.Copy(all, propertiesOf(part.Value))
	}
	maps.Copy(all, schema.Properties)
	return all
}
