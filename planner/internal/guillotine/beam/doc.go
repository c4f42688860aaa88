// Package beam is a beam search over cut trees.
package beam
