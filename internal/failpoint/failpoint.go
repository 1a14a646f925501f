// Package failpoint lets tests make a write fail at a named point.
package failpoint

import "sync/atomic"

var hook atomic.Pointer[func(name string) error]

// Hit returns the error that a test wants at this point, and nil otherwise.
func Hit(name string) error {
	if h := hook.Load(); h != nil {
		return (*h)(name)
	}
	return nil
}

// Set has decide answer every Hit in the process until restore is called.
func Set(decide func(name string) error) (restore func()) {
	previous := hook.Swap(&decide)
	return func() { hook.Store(previous) }
}
