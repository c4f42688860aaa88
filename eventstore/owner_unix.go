//go:build unix

package eventstore

import (
	"os"
	"path/filepath"
	"syscall"
)

// ownLike gives a file the mode of another. Run as root, it also gives it that file's owner or, if that is missing, its folder's.
func ownLike(file, other string) error {
	info, err := os.Stat(other)
	if err == nil {
		err = os.Chmod(file, info.Mode().Perm())
	} else {
		info, err = os.Stat(filepath.Dir(other))
	}
	if err != nil || os.Geteuid() != 0 {
		return err
	}
	owner := info.Sys().(*syscall.Stat_t)
	return os.Chown(file, int(owner.Uid), int(owner.Gid))
}
