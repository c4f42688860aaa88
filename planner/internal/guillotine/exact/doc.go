// Package exact solves tiny jobs to the end.
package exact
