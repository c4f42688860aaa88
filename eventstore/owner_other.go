//go:build !unix

package eventstore

// ownLike has nothing to do where a file takes its rights from its folder.
func ownLike(_, _ string) error { return nil }
