package planner

import (
	"context"
	"maps"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/search"
)

// window is a layout that no longer stands and some after it, to be solved again on their own units.
type window struct {
	after int
	share float64 // of the budget left
	// lenient lets pieces that nothing waits for move to the end of the plan, which changes that too.
	lenient bool
}

// windows are tried in this order. The narrow ones settle fast, one way or the
// other; the wide ones have more waste to move about, and need more time. Each
// must end with the same pieces as before, so each is a fresh chance.
var windows = []window{{0, 0.15, false}, {1, 0.2, false}, {0, 0.08, true}, {2, 0.4, false}, {4, 1, false}}

// piecesPerBudget is the size of tail that is given all the time left. A smaller
// one gets less, so that a small order is planned at once.
const piecesPerBudget = 150

// mending is one walk along old layouts, which keeps all that it can of them.
type mending struct {
	*replanning
	d    *draft
	old  []domain.Layout // those yet to be looked at
	lock int             // how many of them are locked

	locked int  // the layouts of d that stand for locked ones
	fixed  int  // those, and the ones made for urgent pieces
	gaveUp bool // the rest of the old layouts were dropped
}

func (m *mending) run(ctx context.Context) *draft {
	m.budget.within(shareSmallChange, func() { m.sweep(ctx) })
	return m.complete(ctx)
}

func (m *mending) sweep(ctx context.Context) {
	for unlocked := len(m.old) - m.lock; len(m.old) > unlocked; {
		m.step(ctx)
		m.locked, m.fixed = len(m.d.layouts), len(m.d.layouts)
	}
	if m.task.Hurried {
		m.d.hurry(ctx, m.old)
		m.fixed = len(m.d.layouts)
	}
	for len(m.old) > 0 {
		m.step(ctx)
	}
}

// step deals with the next old layout. One that is dropped leaves its pieces loose, for later.
func (m *mending) step(ctx context.Context) {
	l := m.old[0]
	_, takeable := m.d.unit(l.Stock)
	switch {
	case m.d.stands(l):
		m.d.add(l)
		m.old = m.old[1:]
	case !takeable, len(m.d.piecesOn(l)) == 0 && len(l.Placements) > 0:
		m.old = m.old[1:]
	case !m.mend(ctx):
		m.old, m.gaveUp = nil, true
	}
}

// mend tries ever larger changes at the next old layout, which does not stand.
func (m *mending) mend(ctx context.Context) bool {
	if !m.isWhole(m.old[:1]) {
		if m.solveWindow(ctx, window{0, 0.1, true}) || m.dropMissing() || m.changeUnit() || m.insert(ctx) {
			return true
		}
	}
	for i, w := range windows {
		switch {
		case w.after == 0 && !m.isWhole(m.old[:1]):
		case w.after > 0 && w.after >= len(m.old)-1: // it reaches the end, where a plain solve does better
		case i > 0 && m.budget.spent(ctx):
		case m.solveWindow(ctx, w), i == 0 && m.changeUnit():
			return true
		}
	}
	return false
}

// isWhole reports whether some layouts have lost no piece, and need take none in, to come next.
func (m *mending) isWhole(layouts []domain.Layout) bool {
	own := m.d.piecesOn(layouts...)
	for pc := range m.d.awaitedBy(layouts) {
		if !own[pc] {
			return false
		}
	}
	return len(own) == countPlacements(layouts)
}

// affords reports whether the pieces that a window leaves out are worth less than the changes that it saves.
func (m *mending) affords(layouts, inside []domain.Layout) bool {
	unit, _ := m.index.Unit(inside[0].Stock)
	return m.bulkOn(inside)-m.bulkOn(layouts) <= m.task.Line.ChangeCost/100*search.Room(unit)*float64(len(m.old)-len(inside)-1)
}

func (p *planning) bulkOn(layouts []domain.Layout) (bulk float64) {
	for _, l := range layouts {
		for _, placement := range l.Placements {
			item, _ := p.index.Piece(placement.Piece)
			bulk += search.Piece{Item: item}.Bulk()
		}
	}
	return bulk
}

func (m *mending) solveWindow(ctx context.Context, w window) bool {
	d, inside, later := m.d, m.old[:1+w.after], m.old[1+w.after:]
	stock, ok := d.unitsOf(inside)
	if !ok {
		return false
	}
	own, awaited, ahead := d.piecesOn(inside...), d.awaitedBy(later), d.awaitedBy(inside)
	hasRoom := len(own) < countPlacements(inside)
	whole := m.isWhole(inside)
	must := map[*piece]bool{}
	pieces := d.offer(later, func(pc *piece) claim {
		switch {
		case own[pc] && (awaited[pc] || pc.wave > unhurried || whole && !w.lenient):
			must[pc] = true
			return required
		case own[pc] && wanted(pc):
			return pressing
		case own[pc], hasRoom && awaited[pc]:
			return preferred
		case hasRoom && wanted(pc), ahead[pc]:
			return welcome
		}
		return unwelcome
	})
	if !d.mayHold(stock, pieces, must) {
		return false
	}
	hint(pieces, inside)
	layouts, ok := d.fill(ctx, w.share, search.Problem{Stock: stock, Pieces: pieces}, must)
	// A unit left unused in the middle of a rack would put all the later ones out of turn.
	if !ok || len(layouts) == 0 || len(layouts) < len(stock) && len(later) > 0 && slices.ContainsFunc(stock, d.onRack) {
		return false
	}
	if whole && w.lenient && len(later) > 0 && !m.affords(layouts, inside) {
		return false
	}
	// If the new layouts come back to where the old ones stood, those can stay.
	for n := 1; n < min(len(layouts), len(inside)); n++ {
		sameUnits := slices.EqualFunc(layouts[:n], inside[:n], func(a, b domain.Layout) bool { return a.Stock == b.Stock })
		if sameUnits && maps.Equal(d.piecesOn(layouts[:n]...), d.piecesOn(inside[:n]...)) {
			layouts, later = layouts[:n], m.old[n:]
		}
	}
	d.add(layouts...)
	m.old = later
	return true
}

// hint tells the solver where each piece was. One that was not there goes first if it is required, and otherwise last.
func hint(pieces []search.Piece, old []domain.Layout) {
	was := map[domain.PieceID]float64{}
	for i, l := range old {
		for k, p := range l.Placements {
			was[p.Piece] = float64(i) + float64(k+1)/float64(len(l.Placements))
		}
	}
	for i, pc := range pieces {
		if pieces[i].Was = was[pc.ID]; pieces[i].Was == 0 && claim(pc.Priority) < required {
			pieces[i].Was = float64(len(old))
		}
	}
}

// mayHold is a quick test that the required pieces are all offered, and not too much for the stock.
func (d *draft) mayHold(stock []domain.Stock, pieces []search.Piece, must map[*piece]bool) bool {
	room, offered := 0.0, 0
	for _, unit := range stock {
		room += search.Room(unit)
	}
	for _, pc := range pieces {
		if claim(pc.Priority) == required {
			room -= pc.Bulk()
		}
		if must[d.byID[pc.ID]] {
			offered++
		}
	}
	return offered == len(must) && room >= 0
}

// unitsOf returns the layouts' units, if they can be taken next and in this order.
func (d *draft) unitsOf(layouts []domain.Layout) ([]domain.Stock, bool) {
	var stock []domain.Stock
	defer func() {
		for _, unit := range stock {
			delete(d.used, unit.ID)
		}
	}()
	for _, l := range layouts {
		unit, ok := d.unit(l.Stock)
		if !ok {
			return nil, false
		}
		stock, d.used[unit.ID] = append(stock, unit), true
	}
	return stock, true
}

// awaitedBy returns the pieces that must come off before some piece of the layouts.
func (d *draft) awaitedBy(layouts []domain.Layout) map[*piece]bool {
	deepest := map[string]int{}
	for pc := range d.piecesOn(layouts...) {
		deepest[pc.Stack] = max(deepest[pc.Stack], pc.Rank)
	}
	awaited := map[*piece]bool{}
	for name, rank := range deepest {
		for _, pc := range d.stacks[name] {
			if pc.Rank < rank && !d.placed[pc.n] {
				awaited[pc] = true
			}
		}
	}
	return awaited
}

func countPlacements(layouts []domain.Layout) (n int) {
	for _, l := range layouts {
		n += len(l.Placements)
	}
	return n
}

// dropMissing keeps the next layout's cuts, and lets the pieces that it has lost fall as waste.
func (m *mending) dropMissing() bool {
	l, own := m.old[0], m.d.piecesOn(m.old[0])
	l.Placements = slices.DeleteFunc(slices.Clone(l.Placements), func(p domain.Placement) bool { return !own[m.byID[p.Piece]] })
	if m.solver.settle != nil {
		l = m.solver.settle(m.index, l)
	}
	return m.replaceNext(l)
}

// changeUnit moves the next layout, as it is, to a spare unit of the same kind.
func (m *mending) changeUnit() bool {
	l := m.old[0]
	was, _ := m.index.Unit(l.Stock)
	for _, unit := range m.d.spare(m.old...) {
		if unit.Unlimited {
			unit = unit.Unit(1)
		}
		l.Stock = unit.ID
		if !m.onRack(unit) && unit.Width == was.Width && unit.Height == was.Height && unit.Price() <= was.Price() && m.replaceNext(l) {
			return true
		}
	}
	return false
}

func (m *mending) replaceNext(l domain.Layout) bool {
	if !m.d.stands(l) {
		return false
	}
	m.d.add(l)
	m.old = m.old[1:]
	return true
}

// minInsertUse keeps a spare unit from being put in for a piece or two that a window could take.
const minInsertUse = 0.5

// insert puts the loose pieces that hold up the old layouts on spare units, as after a scrapping.
func (m *mending) insert(ctx context.Context) bool {
	if m.job.Rules.StockOrder == domain.Fixed {
		return false
	}
	awaited := m.d.awaitedBy(m.old)
	pieces := m.d.offer(m.old, func(pc *piece) claim {
		if awaited[pc] {
			return required
		}
		return unwelcome
	})
	bulk := 0.0
	for _, pc := range pieces {
		bulk += pc.Bulk()
	}
	if unit, _ := m.index.Unit(m.old[0].Stock); bulk < minInsertUse*search.Room(unit) {
		return false
	}
	bare := m.solve(ctx, 0.3, search.Problem{Stock: m.d.spare(m.old...), Pieces: pieces}, search.Effort{}).Layouts
	for i, l := range bare {
		m.d.add(m.d.topUp(ctx, 0.2, l, slices.Concat(bare[i+1:], m.old), func(pc *piece) claim {
			if wanted(pc) {
				return welcome
			}
			return unwelcome
		}))
	}
	return len(bare) > 0
}

// complete places the loose pieces at the end, together with those of the last layout.
func (m *mending) complete(ctx context.Context) *draft {
	d, n := m.d, len(m.d.layouts)
	if m.gaveUp {
		return m.afresh(ctx, d, nil)
	}
	isOld := func(l domain.Layout) bool { return sameWork(l, layoutOn(m.replanning.old, l.Stock)) }
	loose := len(d.left(wanted))
	m.budget.within(min(float64(loose+piecesPerBudget/10)/piecesPerBudget, 1), func() {
		switch {
		case loose > 0 && n > m.fixed:
			d = d.prefix(n-1).finish(ctx, n, d)
		case loose > 0:
			d = d.finish(ctx, n, nil)
		case n > 0 && !isOld(d.layouts[n-1]):
			d = d.finish(ctx, 0, nil)
		}
	})
	// Only the last layout is opened just for fillers: it is the cheapest to change.
	last := len(d.layouts) - 1
	return d.withFillers(ctx, func(i int) bool { return i >= m.locked && (i == last || !isOld(d.layouts[i])) })
}
