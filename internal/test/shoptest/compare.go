package shoptest

import (
	"github.com/google/go-cmp/cmp"

	"github.com/cutplan/cutplan/domain"
)

type layoutFields domain.Layout

// WholeLayouts makes cmp compare the states and pins of layouts too. By itself it calls their Equal, which ignores both.
var WholeLayouts = cmp.Transformer("fields", func(l domain.Layout) layoutFields { return layoutFields(l) })
