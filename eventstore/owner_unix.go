//go:build unix

package eventstore

import (
	"os"
	"path/filepath"
	"syscall"
)

// ownLike gives a file that root has made the owner and the mode of another or, if that is not there, the owner of its folder.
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
