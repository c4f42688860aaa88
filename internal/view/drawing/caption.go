package drawing

import "unicode/utf8"

// Caption is lines of text, centred on a point.
type Caption struct {
	At     Point
	Lines  []string
	Size   float64 // the height of a line's letters
	Turned bool    // to read from the bottom up
}

const (
	captionShare = 1.0 / 55 // of the scale, for the largest letters
	letterWidth  = 0.6      // of their height, on average
	// lineSpacing is the distance between a caption's lines, in heights of its letters.
	lineSpacing = 1.25
	maxLetters  = 24
)

// fit returns a caption that fits in a shape. It drops lines from the end until the rest can be read, and turns the text where that helps.
func fit(s Shape, largest float64, lines ...string) Caption {
	low, high := s.Bounds()
	width, height := 0.92*(high.X-low.X), 0.92*(high.Y-low.Y)
	c := Caption{At: Point{X: (low.X + high.X) / 2, Y: (low.Y + high.Y) / 2}}
	for i, line := range lines {
		lines[i] = shortened(line)
	}
	for c.Lines = lines; ; c.Lines = c.Lines[:len(c.Lines)-1] {
		longest := 0
		for _, line := range c.Lines {
			longest = max(longest, utf8.RuneCountInString(line))
		}
		along, across := letterWidth*float64(longest), lineSpacing*float64(len(c.Lines))
		upright, turned := min(width/along, height/across, largest), min(height/along, width/across, largest)
		c.Size, c.Turned = upright, turned > 1.25*upright
		if c.Turned {
			c.Size = turned
		}
		if c.Size >= largest/2 || len(c.Lines) == 1 {
			return c
		}
	}
}

func shortened(line string) string {
	if letters := []rune(line); len(letters) > maxLetters {
		return string(letters[:maxLetters-1]) + "…"
	}
	return line
}

// Line returns the centre of the caption's ith line.
func (c Caption) Line(i int) Point {
	offset := (float64(i) - float64(len(c.Lines)-1)/2) * lineSpacing * c.Size
	if c.Turned {
		return Point{X: c.At.X + offset, Y: c.At.Y}
	}
	return Point{X: c.At.X, Y: c.At.Y - offset}
}
