package loading

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain/job"
	"github.com/cutplan/cutplan/planner/internal/kit/packing"
)

// unlimited stands for no limit on a weight, and leaves room to add to it.
const unlimited = math.MaxInt64 / 4

// ways is a set of the two ways that an item can stand.
type ways uint8

const (
	lengthwise ways = 1 << iota
	widthwise
)

func waysOf(item job.Item) ways {
	switch item.Orientation {
	case job.Lengthwise:
		return lengthwise
	case job.Widthwise:
		return widthwise
	}
	return lengthwise | widthwise
}

// A floor is seen from the doors: axis 0 runs across the vehicle, and axis 1 along it, from the front wall.
func floorOf(s job.Stock) packing.Size { return packing.Size{int64(s.Width), int64(s.Length)} }

// footprintOf returns an item's size on a floor, standing lengthwise.
func footprintOf(item job.Item) packing.Size {
	return packing.Size{int64(item.Width), int64(item.Length)}
}

// sizeOf returns a footprint as it stands one way.
func sizeOf(footprint packing.Size, way ways) packing.Size {
	if way == widthwise {
		return footprint.Turned()
	}
	return footprint
}

// waysWithin returns the ways in which a footprint fits a room.
func waysWithin(footprint, room packing.Size) (w ways) {
	for way := lengthwise; way <= widthwise; way++ {
		if sizeOf(footprint, way).Within(room) {
			w |= way
		}
	}
	return w
}

func limit(w job.Weight) int64 {
	if w == 0 {
		return unlimited
	}
	return int64(w)
}

// heaviestPile returns the most that a pile with a footprint may weigh on a vehicle.
func heaviestPile(s job.Stock, footprint packing.Size) int64 {
	return min(limit(s.MaxWeight), limit(s.MaxPileWeight), densityLimit(s, footprint))
}

func densityLimit(s job.Stock, footprint packing.Size) int64 {
	if s.MaxDensity == 0 {
		return unlimited
	}
	metre, most := big.NewInt(int64(1000*job.One)), big.NewInt(int64(s.MaxDensity))
	most.Mul(most, big.NewInt(footprint[0])).Mul(most, big.NewInt(footprint[1])).Quo(most, metre).Quo(most, metre)
	if !most.IsInt64() {
		return unlimited
	}
	return min(most.Int64(), unlimited)
}

// Fits reports whether such a vehicle could carry the item by itself.
func Fits(_ job.Rules, s job.Stock, item job.Item) bool {
	footprint := footprintOf(item)
	return waysWithin(footprint, floorOf(s))&waysOf(item) != 0 && item.Height <= s.Height && int64(item.Weight.Value) <= heaviestPile(s, footprint)
}

// Misfit says which limits keep an item off the vehicles. It names the limits of the vehicle that has the fewest broken.
func Misfit(item job.Item, vehicles []job.Stock) string {
	nearest := slices.MinFunc(vehicles, func(a, b job.Stock) int { return len(broken(item, a)) - len(broken(item, b)) })
	name, _, _ := strings.Cut(string(nearest.ID), "~")
	return fmt.Sprintf("no vehicle can carry it; on %s, %s", name, strings.Join(broken(item, nearest), ", and "))
}

func broken(item job.Item, s job.Stock) (limits []string) {
	note := func(isBroken bool, format string, args ...any) {
		if isBroken {
			limits = append(limits, fmt.Sprintf(format, args...))
		}
	}
	footprint, weight := footprintOf(item), item.Weight.Value
	fitting := waysWithin(footprint, floorOf(s))
	note(fitting == 0, "its footprint of %s x %s is larger than the floor of %s x %s", item.Length, item.Width, s.Length, s.Width)
	note(fitting != 0 && fitting&waysOf(item) == 0, "its orientation is %s, and so it does not fit the floor of %s x %s", item.Orientation, s.Length, s.Width)
	note(item.Height > s.Height, "its height of %s is over the roof of %s", item.Height, s.Height)
	note(int64(weight) > limit(s.MaxWeight), "its %s kg are over the max_weight of %s", weight, s.MaxWeight)
	note(int64(weight) > limit(s.MaxPileWeight), "its %s kg are over the max_pile_weight of %s", weight, s.MaxPileWeight)
	note(int64(weight) > densityLimit(s, footprint), "its %s kg on %s x %s are over the max_density of %s", weight, item.Length, item.Width, s.MaxDensity)
	return limits
}

// Settle lowers each item of a layout onto what is now below it.
func Settle(index job.Index, l job.Layout) job.Layout {
	levels := map[job.Rect]job.Length{}
	l.Placements = slices.Clone(l.Placements)
	for i := range l.Placements {
		p := &l.Placements[i]
		item, _ := index.Piece(p.Piece)
		p.Z = job.Given(levels[p.Rect])
		levels[p.Rect] += item.Height - item.NestingHeight
	}
	return l
}

// Size writes the three sides of an item.
func Size(item job.Item) string {
	return fmt.Sprintf("%s x %s x %s", item.Length, item.Width, item.Height)
}

// Bulk returns the volume that an item adds to a pile.
func Bulk(item job.Item) float64 {
	return item.Width.Float() * (item.Height - item.NestingHeight).Float() * item.Length.Float()
}

// Room returns the volume of a vehicle.
func Room(vehicle job.Stock) float64 { return vehicle.Area() * vehicle.Height.Float() }
