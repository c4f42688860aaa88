package nesting

import (
	"slices"

	"github.com/cutplan/cutplan/internal/base/geometry"
)

// likeCopy proposes a place for a lifted piece from the way that a copy of it lies. That copy, the model, has a
// neighbour, the partner. The piece is put against a copy of the partner, the host, as the model lies against
// the partner. So once two outlines have interlocked, their copies can too.
func (w *fieldFitter) likeCopy(piece int32, bins []int32) (s spot, ok bool) {
	model := w.now.spots[w.copyOf(piece)]
	partner := w.partnerOf(model)
	if partner == nil {
		return s, false
	}
	other := w.copyOf(partner.piece)
	host := w.now.spots[other]
	if other == piece || other == partner.piece || !slices.Contains(bins, host.bin) {
		return s, false
	}
	// carry turns a direction as it would turn if the partner came to lie like the host.
	from, to := &partner.pose.frame, &host.pose.frame
	carry := func(v geometry.Point) geometry.Point { return to.Turn(from.TurnBack(v)) }
	x, y, poses := carry(model.pose.frame.X), carry(model.pose.frame.Y), w.forms[piece].poses
	i := slices.IndexFunc(poses, func(p *pose) bool { return min(p.frame.X.Dot(x), p.frame.Y.Dot(y)) > parallel })
	if w.effort += 30; i < 0 {
		return s, false
	}
	offset := model.at.Add(model.pose.frame.Origin).Sub(partner.at.Add(from.Origin))
	at := host.at.Add(to.Origin).Add(carry(offset)).Sub(poses[i].frame.Origin)
	scope, ok := w.scope(poses[i], w.now.bins[host.bin])
	s = spot{clamp(at, scope), poses[i], host.bin}
	return s, ok && s.at.Sub(at).Len() < samePlace*s.pose.form.size
}

// partnerOf draws a neighbour of a spot from among the pieces that have copies, or returns nil. The
// more a neighbour's box overlaps the spot's, the likelier it is to be drawn.
func (w *fieldFitter) partnerOf(s spot) (partner *entry) {
	if s.bin == unplaced {
		return nil
	}
	most, box := 0.0, s.cover()
	for _, e := range w.near(s.bin, box) {
		if isOwn := e.at == s.at && e.pose == s.pose; isOwn || len(e.pose.form.pieces) < 2 {
			continue
		}
		shared := (min(box.Hi.X, e.box.Hi.X) - max(box.Lo.X, e.box.Lo.X)) * (min(box.Hi.Y, e.box.Hi.Y) - max(box.Lo.Y, e.box.Lo.Y))
		if shared *= w.random.Float64(); shared > most {
			partner, most = e, shared
		}
	}
	return partner
}

// copyOf returns a random piece with the same outline, which may be the piece itself.
func (w *fieldFitter) copyOf(piece int32) int32 {
	pieces := w.forms[piece].pieces
	return pieces[w.random.IntN(len(pieces))]
}
