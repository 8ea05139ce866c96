package engine

import (
	"context"

	"github.com/fidhost/fidhost/core"
)

func cautions(ctx context.Context, counts *core.Counts) ([]string, error) { return nil, nil }
