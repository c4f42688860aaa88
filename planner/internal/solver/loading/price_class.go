package loading

import (
	"cmp"
	"slices"
)

// class is some kinds of one group that the bound treats as one. It is as low and as light as any of
// them, so a pile that is possible for the kinds is possible for their classes.
type class struct {
	traits
	kinds []int32
	items float64
	// loss estimates how many floors the bound loses by treating the kinds as one. by is the demand that loses most.
	loss float64
	by   int
}

// demands returns the shares of a pile's height and number, and of a payload, that an item takes.
func (j *instance) demands(t *traits, v *vehicle) [3]float64 {
	floor := j.groups[t.group].footprint.Area() / v.floor.Area()
	return [3]float64{floor * float64(t.rise) / float64(v.height), floor / float64(t.most), float64(t.weight) / float64(min(v.payload, 1e6*max(t.weight, 1)))}
}

func (j *instance) classOf(kinds []int32, weightCounts float64) class {
	c := class{traits: j.kinds[kinds[0]].traits, kinds: kinds}
	for _, k := range kinds {
		t := &j.kinds[k]
		c.rise, c.nest, c.weight, c.most, c.ways = min(c.rise, t.rise), min(c.nest, t.nest), min(c.weight, t.weight), max(c.most, t.most), c.ways|t.ways
		c.items += float64(len(t.pieces))
	}
	var lost [3]float64
	own := j.demands(&c.traits, &j.vehicles[0])
	for _, k := range kinds {
		for i, demand := range j.demands(&j.kinds[k].traits, &j.vehicles[0]) {
			lost[i] += float64(len(j.kinds[k].pieces)) * (demand - own[i])
		}
	}
	lost[2] *= weightCounts
	c.loss = slices.Max(lost[:])
	c.by = slices.Index(lost[:], c.loss)
	return c
}

// classes starts with one class for each group, and splits the one that loses most until there are enough.
func (j *instance) classes(most int, weightCounts float64) (classes []class) {
	byGroup := make([][]int32, len(j.groups))
	for k := range j.kinds {
		byGroup[j.kinds[k].group] = append(byGroup[j.kinds[k].group], int32(k))
	}
	for _, kinds := range byGroup {
		classes = append(classes, j.classOf(kinds, weightCounts))
	}
	for len(classes) < most {
		slices.SortStableFunc(classes, func(a, b class) int { return cmp.Compare(b.loss, a.loss) })
		c := classes[0]
		if c.loss <= 0 {
			break
		}
		demand := func(k int32) float64 { return j.demands(&j.kinds[k].traits, &j.vehicles[0])[c.by] }
		slices.SortStableFunc(c.kinds, func(a, b int32) int { return cmp.Compare(demand(a), demand(b)) })
		at, gained, above := 0, 0.0, c.items
		for i, k := range c.kinds {
			if gain := above * (demand(k) - demand(c.kinds[0])); gain > gained {
				at, gained = i, gain
			}
			above -= float64(len(j.kinds[k].pieces))
		}
		classes[0] = j.classOf(c.kinds[:at], weightCounts)
		classes = append(classes, j.classOf(c.kinds[at:], weightCounts))
	}
	return classes
}
