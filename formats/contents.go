package formats

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/formats/internal/list"
	"github.com/cutplan/cutplan/internal/base/material"
)

// Contents is what files hold: a Job, its items again as Orders, any Defects of other stock, and Notes on how the files were read.
// [list.Contents] describes each field. The job is not validated, so that the caller can first add to it.
type Contents list.Contents

// Add takes in the contents of another file in the same unit. The first process and rules that are given hold.
// Materials are matched as people mean them, so that "MDF" and "mdf" are one, and two thicknesses are not.
func (c *Contents) Add(other Contents) {
	c.Job.Process, c.Job.Rules = cmp.Or(c.Job.Process, other.Job.Process), cmp.Or(c.Job.Rules, other.Job.Rules)
	c.Job.Unit, c.Job.Start, c.Job.Calendar = cmp.Or(c.Job.Unit, other.Job.Unit), cmp.Or(c.Job.Start, other.Job.Start), cmp.Or(c.Job.Calendar, other.Job.Calendar)
	c.Job.Stock, c.Job.Items = append(c.Job.Stock, other.Job.Stock...), slices.Concat(c.Job.Items, other.Job.Items)
	c.Orders, c.Notes = append(c.Orders, other.Orders...), append(c.Notes, other.Notes...)
	c.Turned, c.Unnamed = append(c.Turned, other.Turned...), append(c.Unnamed, other.Unnamed...)
	c.Defects = append(c.Defects, other.Defects...)
	c.matchMaterials()
	c.attachDefects()
}

// attachDefects moves each defect whose unit is among the stock to that unit. If the unit was turned, the defect turns with it.
func (c *Contents) attachDefects() {
	single, turned := map[domain.StockID]*domain.Stock{}, map[domain.StockID]bool{}
	for _, id := range c.Turned {
		turned[id] = true
	}
	for i, s := range c.Job.Stock {
		if s.Quantity <= 1 && !s.Unlimited {
			single[s.ID] = &c.Job.Stock[i]
		}
	}
	c.Defects = slices.DeleteFunc(c.Defects, func(d domain.UnitDefect) bool {
		unit := single[d.Stock]
		if unit == nil {
			return false
		}
		if turned[d.Stock] { // by a right angle, counter-clockwise
			d.Rect = domain.Rect{X: unit.Width - d.Top(), Y: d.X, Width: d.Height, Height: d.Width}
		}
		unit.Defects = append(unit.Defects, d.Rect)
		return true
	})
}

// matchMaterials gives the stock and the items one name for each material and thickness.
func (c *Contents) matchMaterials() {
	var uses []material.Use
	for i, s := range c.Job.Stock {
		uses = append(uses, material.Use{Name: &c.Job.Stock[i].Material, Thickness: s.Thickness.Float()})
	}
	for _, items := range c.itemLists() {
		for i, it := range items {
			uses = append(uses, material.Use{Name: &items[i].Material, Thickness: it.Thickness.Float()})
		}
	}
	material.Match(nil, uses)
}

// itemLists returns the job's items, and then those of each order.
func (c *Contents) itemLists() [][]domain.Item {
	lists := [][]domain.Item{c.Job.Items}
	for _, o := range c.Orders {
		lists = append(lists, o.Items)
	}
	return lists
}

// NameOrders gives the id to the orders that have none or, if id is empty, names them after the file. The id also replaces the id of
// a list's only order, and goes in front of the ids of several orders.
func (c *Contents) NameOrders(file string, id domain.OrderID) {
	name := file[strings.LastIndexAny(file, `/\`)+1:]
	if dot := strings.LastIndexByte(name, '.'); dot > 0 {
		name = name[:dot]
	}
	fromFile := list.OrderID(strings.TrimSuffix(name, "_batch"))
	for i := range c.Orders {
		if o := &c.Orders[i]; o.ID == "" {
			o.ID = cmp.Or(id, fromFile)
		} else if id != "" && len(c.Orders) == 1 {
			o.ID = id
		} else if id != "" {
			o.ID = id + "-" + o.ID
		}
	}
}
