//go:build !linux

package search

func yield() {}
