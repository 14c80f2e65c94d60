package a

import "cmp"

func step() error { return nil }

func examples(n int) (err error) {
	if err := step(); err != nil {
		return err
	}
	if err = step(); err != nil {
		return err
	}
	if n++; n > 1 { // want "side effect"
		return nil
	}
	switch n = cmp.Or(n, 1); n { // want "side effect"
	}
	return cmp.Or(step(), step()) // want "check each error"
}
