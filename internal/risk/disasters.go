package risk

import (
	"context"
	"errors"

	"github.com/backhoe/backhoe/internal/corridor"
)

// disasters lists the places where one disk takes the most links, safe ones too. A link with no
// route runs straight. One that no place takes, as where an end has no position, fails alone.
func disasters(ctx context.Context, m *Model) ([]Risk, error) {
	if m.Reach.Radius == nil {
		return nil, errors.New("disasters need a size; give --radius, such as 100km")
	}
	return m.places(ctx, corridor.OfAllLinks(m.net), 1, corridor.Every)
}
