package beam

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/cutplan/cutplan/planner/internal/kit/descent"
	"github.com/cutplan/cutplan/planner/internal/kit/search"
)

var fit = flag.Bool("fit", false, "fit the outlook again, and write outlook_fitted.go")

const (
	fitJobs, fitWidth = 400, 400
	// rivalsDrawn nodes stand for each layer. Since they are drawn evenly, leaving out the rest does not bias the fit.
	rivalsDrawn = 15
	// ridge holds the weights that the data says little about near 0.
	ridge   = 3e-4
	weights = curves * len(curve{})
)

// sighting is what the outlook sees of a node.
type sighting struct {
	step  stepID
	waste float32 // its score with no outlook
	knots [curves]uint8
	parts [curves][2]float32 // the factors of that knot's weight and of the next
}

// observation is one pass: for each layer, the ancestor of its answer and then some other nodes.
type observation struct {
	choice float64
	layers [][]sighting
}

func (p *pass) sight(n *node) sighting {
	on := p.frame(n.frame)
	s := sighting{step: n.step, waste: float32((n.credit + n.covered(on)) / p.side / p.side)}
	sides := func(length int64) float64 { return float64(length) / p.side }
	row, strip, sheet := sides(n.x1-n.x), sides(on.Size[1]-n.y1), sides(on.Size[0]-n.x1)
	height, width := sides(n.y1-n.y0), sides(n.x1-n.x0)
	for c, term := range [curves]struct{ of, by float64 }{
		ofRow: {row, 1}, ofRowByHeight: {row, height}, ofRowByBase: {row, sides(n.y0)},
		ofStrip: {strip, 1}, ofStripByWidth: {strip, width}, ofStripByRow: {strip, sides(n.x - n.x0)},
		ofSheetByHeight: {sheet, sides(on.Size[1])}, ofSheetByTop: {sheet, sides(n.y1)},
		ofHeight: {height, 1}, ofWidth: {width, 1},
	} {
		k, t := between(term.of)
		s.knots[c], s.parts[c] = uint8(c*len(knots)+k), [2]float32{float32((1 - t) * term.by), float32(t * term.by)}
	}
	return s
}

// observe solves a generated job with the outlook as it is.
func observe(t *testing.T, seed uint64) observation {
	random := rand.New(rand.NewPCG(seed, 0))
	job := drawJob(random)
	s, prices, budget := New(job, seed), NewPrices(job), search.NewBudget(t.Context(), 0)
	for width := 2; width < 12; width += 2 {
		patterns, _ := s.Run(budget, Options{Width: width, Prices: prices.List()})
		prices.Learn(patterns, 0.5)
	}
	var seen [][]sighting
	s.watch = func(layer int) {
		s.sweepAt = math.MaxInt // a sweep would renumber the steps
		if nodes := s.workers[0].shards[layer%ringSize].nodes; layer > guideFade && s.foresight == 1 {
			seen = append(seen, make([]sighting, len(nodes)))
			for i := range nodes {
				seen[len(seen)-1][i] = s.sight(&nodes[i])
			}
		}
	}
	s.Run(budget, Options{Width: fitWidth, Prices: prices.List()})
	isAncestor := map[stepID]bool{}
	for id := s.workers[0].best.step; id != rootStep; id = s.step(id).before {
		isAncestor[id] = true
	}
	l := observation{choice: choiceOf(s.space)}
	for _, layer := range seen {
		random.Shuffle(len(layer), func(i, k int) { layer[i], layer[k] = layer[k], layer[i] })
		if i := slices.IndexFunc(layer, func(s sighting) bool { return isAncestor[s.step] }); i >= 0 && len(layer) > rivalsDrawn {
			layer[0], layer[i] = layer[i], layer[0]
			l.layers = append(l.layers, slices.Clone(layer[:1+rivalsDrawn]))
		}
	}
	return l
}

// loss returns how surprising the ancestors are, if a node's chance falls with its score by a sharpness. It adds the gradients.
func (l *observation) loss(w []float64, sharpness float64, gradient []float64) (loss, bySharpness float64) {
	var scores, chances [1 + rivalsDrawn]float64
	for _, layer := range l.layers {
		sum := 0.0
		for i := range layer {
			s := &layer[i]
			scores[i] = float64(s.waste - layer[0].waste)
			for c, k := range s.knots {
				scores[i] += w[k]*float64(s.parts[c][0]) + w[k+1]*float64(s.parts[c][1])
			}
			chances[i] = math.Exp(min(sharpness*(scores[0]-scores[i]), 500))
			sum += chances[i]
		}
		loss, chances[0] = loss+math.Log(sum), chances[0]-sum
		for i := range layer {
			by := -chances[i] / sum
			bySharpness += by * scores[i]
			for c, k := range layer[i].knots {
				gradient[k] += sharpness * by * float64(layer[i].parts[c][0])
				gradient[k+1] += sharpness * by * float64(layer[i].parts[c][1])
			}
		}
	}
	return loss, bySharpness
}

// regress fits both outlooks by conditional logistic regression: given a layer, which node is the ancestor
// of the answer? The variables are their weights, and then the logarithm of each observation's sharpness.
func regress(observations []observation) (few, many outlook, loss float64) {
	const sharpnessScale = 30 // gives all variables a like curvature
	layers := 0.0
	for _, l := range observations {
		layers += float64(len(l.layers))
	}
	f := func(x, gradient []float64) (loss float64) {
		clear(gradient)
		for n, l := range observations {
			var w, own [weights]float64
			for k := range w {
				w[k] = (1-l.choice)*x[k] + l.choice*x[weights+k]
			}
			sharpness := 5 * math.Exp(sharpnessScale*x[2*weights+n])
			part, bySharpness := l.loss(w[:], sharpness, own[:])
			loss, gradient[2*weights+n] = loss+part/layers, bySharpness*sharpness*sharpnessScale/layers
			for k := range w {
				gradient[k], gradient[weights+k] = gradient[k]+(1-l.choice)*own[k]/layers, gradient[weights+k]+l.choice*own[k]/layers
			}
		}
		for k, v := range x {
			loss, gradient[k] = loss+ridge*v*v, gradient[k]+2*ridge*v
		}
		return loss
	}
	x := make([]float64, 2*weights+len(observations))
	descent.Minimize(x, f, descent.Limits{Steps: 300, Stride: 0.05, Gain: 1e-5, Over: func() bool { return false }})
	for c := range curves {
		few[c], many[c] = curve(x[c*len(knots):]), curve(x[weights+c*len(knots):])
	}
	return few, many, f(x, make([]float64, len(x)))
}

func (o outlook) source(name string) string {
	text := fmt.Sprintf("\nvar %s = outlook{\n", name)
	for _, c := range o {
		text += "\t{" + strings.ReplaceAll(strings.Trim(fmt.Sprintf("%.4f", c), "[]"), " ", ", ") + "},\n"
	}
	return text + "}\n"
}

// TestFitOutlook fits on a few jobs, to hold that the fit learns something. With -fit it uses many, and keeps the result.
func TestFitOutlook(t *testing.T) {
	observations := make([]observation, 4)
	if *fit {
		observations = make([]observation, fitJobs)
	}
	var threads sync.WaitGroup
	for thread := range 2 {
		threads.Go(func() {
			for i := thread; i < len(observations); i += 2 {
				observations[i] = observe(t, uint64(i))
			}
		})
	}
	threads.Wait()
	few, many, loss := regress(observations)
	if guess := math.Log(1 + rivalsDrawn); loss > 0.95*guess {
		t.Fatalf("the loss is %.3f, and that of guessing %.3f", loss, guess)
	}
	t.Log(loss)
	if *fit {
		text := "// Code generated by TestFitOutlook. DO NOT EDIT.\n\npackage beam\n" + few.source("withFewChains") + many.source("withManyChains")
		if err := os.WriteFile("outlook_fitted.go", []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}
