package core

import (
	"crypto/sha256"
	"encoding/binary"
	"math/rand/v2"
)

// Seed names a stream of random numbers.
type Seed [2]uint64

// Derive returns the seed of an unrelated stream for one purpose, such as
// "chain 2". It hashes, where adding a number to the seed would make one run's
// second chain the next seed's first.
func (s Seed) Derive(purpose string) Seed {
	key := binary.LittleEndian.AppendUint64(nil, s[0])
	key = binary.LittleEndian.AppendUint64(key, s[1])
	sum := sha256.Sum256(append(key, purpose...))
	return Seed{binary.LittleEndian.Uint64(sum[:]), binary.LittleEndian.Uint64(sum[8:])}
}

// Nth returns the seed of one of very many streams. It is far quicker than Derive, and mixes as
// Steele, Lea and Flood's SplitMix does.
func (s Seed) Nth(n int) Seed {
	for i := range s {
		z := s[i] + uint64(n)*0x9e3779b97f4a7c15
		z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
		z = (z ^ z>>27) * 0x94d049bb133111eb
		s[i] = z ^ z>>31
	}
	return s
}

// Rand returns a generator at the start of the stream.
func (s Seed) Rand() *rand.Rand { return rand.New(rand.NewPCG(s[0], s[1])) }
