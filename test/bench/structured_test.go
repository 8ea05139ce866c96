package bench

import "testing"

// BenchmarkStructured times the whole command on one core, at sizes for which R packages have figures.
func BenchmarkStructured(b *testing.B) {
	for _, c := range []struct {
		name, flags string
		data        func(testing.TB) string
	}{
		{"mixed", "--model mixed --col y=yield --set random=batch --set particles=30000", published("dyestuff.csv")},
		{"sparsereg", "--model sparsereg --draws 10000", generated(300, sparse(1000))},
		{"wavelet", "--model wavelet", generated(1024, doppler)},
	} {
		b.Run(c.name, func(b *testing.B) {
			path := c.data(b)
			for b.Loop() {
				onOneCore(b, c.flags, path)
			}
		})
	}
}
