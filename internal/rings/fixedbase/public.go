package fixedbase

import (
	"math/big"

	"github.com/modarith/modarith/internal/plumbing/arena"
	"github.com/modarith/modarith/internal/rings/modbig"
	"github.com/modarith/modarith/internal/rings/modsecret"
	"github.com/modarith/modarith/internal/rings/ring"
)

// NewPublic prepares m > 0, and spends the whole budget on a table of g mod m for [Base.Exp].
// The result keeps neither g nor m, and does not serve [Base.ExpConstTime].
func NewPublic(g, m *big.Int, expBits, budget int, a *arena.Arena) (*Base, error) {
	prepared := modbig.NewBig(m, nil)
	prepared.Secret = modsecret.Modulus{} // New builds no table for secrets on such a modulus
	return New(prepared, ring.ReduceBig(g, prepared.Limbs, a, nil), expBits, budget, a, nil)
}
