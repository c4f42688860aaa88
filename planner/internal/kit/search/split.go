package search

// Split divides the problem into parts that share no material and no stack, and
// so can be solved one by one.
func (p Problem) Split() []Problem {
	// Materials that a stack joins lead to the same root.
	joined, ofStack := map[string]string{}, map[string]string{}
	root := func(material string) string {
		for next, ok := joined[material]; ok; next, ok = joined[material] {
			material = next
		}
		return material
	}
	for _, piece := range p.Pieces {
		if other, ok := ofStack[piece.Stack]; !ok {
			ofStack[piece.Stack] = piece.Material
		} else if a, b := root(piece.Material), root(other); a != b && piece.Stack != "" {
			joined[a] = b
		}
	}

	var parts []Problem
	partOf := map[string]int{}
	for _, piece := range p.Pieces {
		material := root(piece.Material)
		if _, ok := partOf[material]; !ok {
			partOf[material] = len(parts)
			parts = append(parts, Problem{Rules: p.Rules, Window: p.Window, Start: p.Start})
		}
		i := partOf[material]
		parts[i].Pieces = append(parts[i].Pieces, piece)
	}
	for _, stock := range p.Stock {
		if i, ok := partOf[root(stock.Material)]; ok {
			parts[i].Stock = append(parts[i].Stock, stock)
		}
	}
	return parts
}
