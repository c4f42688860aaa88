package ruin

const effortPerStep = 16

const (
	maxRemovals    = 4
	sameSheet      = 0.3
	wholeSheet     = 0.5
	emptierSheet   = 0.5
	orderNoise     = 0.5
	growWeight     = 1
	roomWeight     = 0.3
	edgeWeight     = 0.5
	blink          = 0.05
	temperature    = 0.01
	impatience     = 0.0003
	baseImpatience = 0.1
	hope           = 0.1
	tidyWeight     = 0.5
	freeWeight     = 0.2
	gapWeight      = 0.3
	sizeBias       = 0.1
)
