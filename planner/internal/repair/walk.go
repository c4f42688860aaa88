package repair

import (
	"context"
	"maps"
	"slices"

	"github.com/cutplan/cutplan/domain"
	"github.com/cutplan/cutplan/planner/internal/build"
	"github.com/cutplan/cutplan/planner/internal/draft"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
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

// walk is one walk along old layouts, which keeps all that it can of them.
type walk struct {
	*draft.Replanning
	d    *draft.Draft
	old  []domain.Layout // those yet to be looked at
	lock int             // how many of them are locked

	locked int  // the layouts of d that stand for locked ones
	fixed  int  // those, and the ones made for urgent pieces
	gaveUp bool // the rest of the old layouts were dropped
}

func (m *walk) run(ctx context.Context) *draft.Draft {
	m.Budget.Within(shareSmallChange, func() { m.sweep(ctx) })
	return m.complete(ctx)
}

func (m *walk) sweep(ctx context.Context) {
	for unlocked := len(m.old) - m.lock; len(m.old) > unlocked; {
		m.step(ctx)
		m.locked, m.fixed = len(m.d.Layouts), len(m.d.Layouts)
	}
	if m.Task.Hurried {
		build.PlaceUrgent(ctx, m.d, m.old)
		m.fixed = len(m.d.Layouts)
	}
	for len(m.old) > 0 {
		m.step(ctx)
	}
}

// step deals with the next old layout. One that is dropped leaves its pieces loose, for later.
func (m *walk) step(ctx context.Context) {
	l := m.old[0]
	_, takeable := m.d.Unit(l.Stock)
	switch {
	case m.d.Stands(l):
		m.d.Add(l)
		m.old = m.old[1:]
	case !takeable, len(m.d.PiecesOn(l)) == 0 && len(l.Placements) > 0:
		m.old = m.old[1:]
	case !m.replace(ctx):
		m.old, m.gaveUp = nil, true
	}
}

// replace tries ever larger changes at the next old layout, which does not stand.
func (m *walk) replace(ctx context.Context) bool {
	if !m.isWhole(m.old[:1]) {
		if m.solveWindow(ctx, window{0, 0.1, true}) || m.dropMissing() || m.changeUnit() || m.insert(ctx) {
			return true
		}
	}
	for i, w := range windows {
		switch {
		case w.after == 0 && !m.isWhole(m.old[:1]):
		case w.after > 0 && w.after >= len(m.old)-1: // it reaches the end, where a plain solve does better
		case i > 0 && m.Budget.Spent(ctx):
		case m.solveWindow(ctx, w), i == 0 && m.changeUnit():
			return true
		}
	}
	return false
}

// isWhole reports whether some layouts have lost no piece, and need take none in, to come next.
func (m *walk) isWhole(layouts []domain.Layout) bool {
	own := m.d.PiecesOn(layouts...)
	for pc := range awaitedBy(m.d, layouts) {
		if !own[pc] {
			return false
		}
	}
	return len(own) == countPlacements(layouts)
}

// affords reports whether the pieces that a window leaves out are worth less than the changes that it saves.
func (m *walk) affords(layouts, inside []domain.Layout) bool {
	unit, _ := m.Index.Unit(inside[0].Stock)
	return m.bulkOn(inside)-m.bulkOn(layouts) <= m.Task.Line.ChangeCost/100*m.Process.Room(unit)*float64(len(m.old)-len(inside)-1)
}

func (p *walk) bulkOn(layouts []domain.Layout) (bulk float64) {
	for _, l := range layouts {
		for _, placement := range l.Placements {
			item, _ := p.Index.Piece(placement.Piece)
			bulk += p.Process.Bulk(item)
		}
	}
	return bulk
}

func (m *walk) solveWindow(ctx context.Context, w window) bool {
	d, inside, later := m.d, m.old[:1+w.after], m.old[1+w.after:]
	stock, ok := unitsOf(d, inside)
	if !ok {
		return false
	}
	own, awaited, ahead := d.PiecesOn(inside...), awaitedBy(d, later), awaitedBy(d, inside)
	hasRoom := len(own) < countPlacements(inside)
	whole := m.isWhole(inside)
	must := map[*draft.Piece]bool{}
	pieces := d.Offer(later, func(pc *draft.Piece) draft.Claim {
		switch {
		case own[pc] && (awaited[pc] || pc.Wave > draft.Unhurried || whole && !w.lenient):
			must[pc] = true
			return draft.Required
		case own[pc] && draft.Wanted(pc):
			return draft.Pressing
		case own[pc], hasRoom && awaited[pc]:
			return draft.Preferred
		case hasRoom && draft.Wanted(pc), ahead[pc]:
			return draft.Welcome
		}
		return draft.Unwelcome
	})
	if !mayHold(d, stock, pieces, must) {
		return false
	}
	hint(pieces, inside)
	layouts, ok := d.Fill(ctx, w.share, search.Problem{Stock: stock, Pieces: pieces}, must)
	// A unit left unused in the middle of a rack would put all the later ones out of turn.
	if !ok || len(layouts) == 0 || len(layouts) < len(stock) && len(later) > 0 && slices.ContainsFunc(stock, d.OnRack) {
		return false
	}
	if whole && w.lenient && len(later) > 0 && !m.affords(layouts, inside) {
		return false
	}
	// If the new layouts come back to where the old ones stood, those can stay.
	for n := 1; n < min(len(layouts), len(inside)); n++ {
		sameUnits := slices.EqualFunc(layouts[:n], inside[:n], func(a, b domain.Layout) bool { return a.Stock == b.Stock })
		if sameUnits && maps.Equal(d.PiecesOn(layouts[:n]...), d.PiecesOn(inside[:n]...)) {
			layouts, later = layouts[:n], m.old[n:]
		}
	}
	d.Add(layouts...)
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
		if pieces[i].Was = was[pc.ID]; pieces[i].Was == 0 && draft.Claim(pc.Priority) < draft.Required {
			pieces[i].Was = float64(len(old))
		}
	}
}

// mayHold is a quick test that the required pieces are all offered, and not too much for the stock.
func mayHold(d *draft.Draft, stock []domain.Stock, pieces []search.Piece, must map[*draft.Piece]bool) bool {
	room, offered := 0.0, 0
	for _, unit := range stock {
		room += d.Process.Room(unit)
	}
	for _, pc := range pieces {
		if draft.Claim(pc.Priority) == draft.Required {
			room -= pc.Bulk
		}
		if must[d.ByID[pc.ID]] {
			offered++
		}
	}
	return offered == len(must) && room >= 0
}

// unitsOf returns the layouts' units, if they can be taken next and in this order.
func unitsOf(d *draft.Draft, layouts []domain.Layout) ([]domain.Stock, bool) {
	var stock []domain.Stock
	defer func() {
		for _, unit := range stock {
			delete(d.Used, unit.ID)
		}
	}()
	for _, l := range layouts {
		unit, ok := d.Unit(l.Stock)
		if !ok {
			return nil, false
		}
		stock, d.Used[unit.ID] = append(stock, unit), true
	}
	return stock, true
}

// awaitedBy returns the pieces that must come off before some piece of the layouts.
func awaitedBy(d *draft.Draft, layouts []domain.Layout) map[*draft.Piece]bool {
	deepest := map[string]int{}
	for pc := range d.PiecesOn(layouts...) {
		deepest[pc.Stack] = max(deepest[pc.Stack], pc.Rank)
	}
	awaited := map[*draft.Piece]bool{}
	for name, rank := range deepest {
		for _, pc := range d.Stacks[name] {
			if pc.Rank < rank && !d.Placed[pc.N] {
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
func (m *walk) dropMissing() bool {
	l, own := m.old[0], m.d.PiecesOn(m.old[0])
	l.Placements = slices.DeleteFunc(slices.Clone(l.Placements), func(p domain.Placement) bool { return !own[m.ByID[p.Piece]] })
	if m.Process.Settle != nil {
		l = m.Process.Settle(m.Index, l)
	}
	return m.replaceNext(l)
}

// changeUnit moves the next layout, as it is, to a spare unit of the same kind.
func (m *walk) changeUnit() bool {
	l := m.old[0]
	was, _ := m.Index.Unit(l.Stock)
	for _, unit := range m.d.Spare(m.old...) {
		if unit.Unlimited {
			unit = unit.Unit(1)
		}
		l.Stock = unit.ID
		if !m.OnRack(unit) && unit.Width == was.Width && unit.Height == was.Height && unit.Price() <= was.Price() && m.replaceNext(l) {
			return true
		}
	}
	return false
}

func (m *walk) replaceNext(l domain.Layout) bool {
	if !m.d.Stands(l) {
		return false
	}
	m.d.Add(l)
	m.old = m.old[1:]
	return true
}

// minInsertUse keeps a spare unit from being put in for a piece or two that a window could take.
const minInsertUse = 0.5

// insert puts the loose pieces that hold up the old layouts on spare units, as after a scrapping.
func (m *walk) insert(ctx context.Context) bool {
	if m.Job.Rules.StockOrder == domain.Fixed {
		return false
	}
	awaited := awaitedBy(m.d, m.old)
	pieces := m.d.Offer(m.old, func(pc *draft.Piece) draft.Claim {
		if awaited[pc] {
			return draft.Required
		}
		return draft.Unwelcome
	})
	bulk := 0.0
	for _, pc := range pieces {
		bulk += pc.Bulk
	}
	if unit, _ := m.Index.Unit(m.old[0].Stock); bulk < minInsertUse*m.Process.Room(unit) {
		return false
	}
	bare := m.Solve(ctx, 0.3, search.Problem{Stock: m.d.Spare(m.old...), Pieces: pieces}, search.Effort{}).Layouts
	for i, l := range bare {
		m.d.Add(m.d.AddPieces(ctx, 0.2, l, slices.Concat(bare[i+1:], m.old), func(pc *draft.Piece) draft.Claim {
			if draft.Wanted(pc) {
				return draft.Welcome
			}
			return draft.Unwelcome
		}))
	}
	return len(bare) > 0
}

// complete places the loose pieces at the end, together with those of the last layout.
func (m *walk) complete(ctx context.Context) *draft.Draft {
	d, n := m.d, len(m.d.Layouts)
	if m.gaveUp {
		return build.SolveRest(ctx, d, nil)
	}
	isOld := func(l domain.Layout) bool { return draft.SameWork(l, draft.LayoutOn(m.Old, l.Stock)) }
	loose := len(d.Left(draft.Wanted))
	m.Budget.Within(min(float64(loose+piecesPerBudget/10)/piecesPerBudget, 1), func() {
		switch {
		case loose > 0 && n > m.fixed:
			d = build.Finish(ctx, d.Prefix(n-1), n, d)
		case loose > 0:
			d = build.Finish(ctx, d, n, nil)
		case n > 0 && !isOld(d.Layouts[n-1]):
			d = build.Finish(ctx, d, 0, nil)
		}
	})
	// Only the last layout is opened just for fillers: it is the cheapest to change.
	last := len(d.Layouts) - 1
	return d.WithFillers(ctx, func(i int) bool { return i >= m.locked && (i == last || !isOld(d.Layouts[i])) })
}
