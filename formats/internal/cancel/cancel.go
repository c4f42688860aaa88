// Package cancel lets the long loops of readers and writers learn that their result is no longer wanted.
package cancel

// Check is the Err method of a context. The nil value never cancels.
type Check func() error

// Err returns an error once the work is to stop.
func (c Check) Err() error {
	if c == nil {
		return nil
	}
	return c()
}
