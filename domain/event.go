package domain

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	"time"
)

// Event is something that happened on a line. Only this package defines events.
type Event interface {
	apply(*State)
}

// Record is an event as the log holds it.
type Record struct {
	// Position is the event's place among those of all lines, from 1.
	Position int64
	Line     LineID
	Type     string
	At       time.Time
	Actor    string
	// Cause is the request, command or run that led to the event.
	Cause string
	Event Event
}

// The names are stored in logs, so they never change.
var eventTypes = map[string]reflect.Type{
	"LineDefined":        reflect.TypeFor[lineDefined](),
	"ColumnsMapped":      reflect.TypeFor[columnsMapped](),
	"PlanEdited":         reflect.TypeFor[planEdited](),
	"EditUndone":         reflect.TypeFor[editUndone](),
	"OrderCompleted":     reflect.TypeFor[orderCompleted](),
	"OrderPlaced":        reflect.TypeFor[orderPlaced](),
	"OrderChanged":       reflect.TypeFor[orderChanged](),
	"OrderCancelled":     reflect.TypeFor[orderCancelled](),
	"StackReordered":     reflect.TypeFor[stackReordered](),
	"PieceBroken":        reflect.TypeFor[pieceBroken](),
	"StockReceived":      reflect.TypeFor[stockReceived](),
	"StockRescheduled":   reflect.TypeFor[stockRescheduled](),
	"DefectReported":     reflect.TypeFor[defectReported](),
	"DefectWithdrawn":    reflect.TypeFor[defectWithdrawn](),
	"UnitStarted":        reflect.TypeFor[unitStarted](),
	"UnitReleased":       reflect.TypeFor[unitReleased](),
	"UnitFinished":       reflect.TypeFor[unitFinished](),
	"UnitScrapped":       reflect.TypeFor[unitScrapped](),
	"LineArchived":       reflect.TypeFor[lineArchived](),
	"LineRestored":       reflect.TypeFor[lineRestored](),
	"ItemsAdded":         reflect.TypeFor[itemsAdded](),
	"ItemsChanged":       reflect.TypeFor[itemsChanged](),
	"ItemsResequenced":   reflect.TypeFor[itemsResequenced](),
	"ItemsCancelled":     reflect.TypeFor[itemsCancelled](),
	"CancellationUndone": reflect.TypeFor[cancellationUndone](),
	"BreakageUndone":     reflect.TypeFor[breakageUndone](),
	"StockCorrected":     reflect.TypeFor[stockCorrected](),
	"StockRemoved":       reflect.TypeFor[stockRemoved](),
	"RemovalUndone":      reflect.TypeFor[removalUndone](),
	"FinishUndone":       reflect.TypeFor[finishUndone](),
	"ScrapUndone":        reflect.TypeFor[scrapUndone](),
	"LayoutPinned":       reflect.TypeFor[layoutPinned](),
	"LayoutUnpinned":     reflect.TypeFor[layoutUnpinned](),
	"PlanPublished":      reflect.TypeFor[planPublished](),
	"PlanConfirmed":      reflect.TypeFor[planConfirmed](),
	"RunRequested":       reflect.TypeFor[runRequested](),
	"RunStarted":         reflect.TypeFor[runStarted](),
	"RunEnded":           reflect.TypeFor[runEnded](),
}

// TypeOf returns the name under which an event is stored.
func TypeOf(e Event) string {
	t := reflect.TypeOf(e).Elem()
	for name, known := range eventTypes {
		if known == t {
			return name
		}
	}
	panic("domain: " + t.Name() + " is missing from eventTypes")
}

// NewEvent returns an empty event of the named type, to decode JSON into.
func NewEvent(name string) (Event, bool) {
	t, ok := eventTypes[name]
	if !ok {
		return nil, false
	}
	return reflect.New(t).Interface().(Event), true
}

// unlessRefused returns the events, or none if there is an error.
func unlessRefused(events []Event, err error) ([]Event, error) {
	if err != nil {
		return nil, err
	}
	return events, nil
}

// edition is embedded in the events whose effect on the state changed with format 3. It tells the
// events of earlier releases apart, since those must replay as they always did.
type edition struct {
	Format int `json:"format,omitzero"`
}

var thisEdition = edition{3}

func (e edition) isOld() bool { return e.Format == 0 }

// EventTypes reads a list of types such as "OrderPlaced,OrderCompleted". An empty one gives none.
func EventTypes(list string) ([]string, error) {
	types := strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' })
	for _, name := range types {
		if eventTypes[name] == nil {
			return nil, Errorf(Invalid, "%.40q is not one of %s", name, strings.Join(slices.Sorted(maps.Keys(eventTypes)), ", "))
		}
	}
	return types, nil
}
