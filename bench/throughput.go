package main

import (
	"context"
	"fmt"
	"math/big"
	"runtime"

	"github.com/modarith/modarith/bench/cpeers"
	"github.com/modarith/modarith/modexp"
)

func onThreads(threads int, f func()) func() {
	return func() {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
		f()
	}
}

// batchInputs are enough that changing GOMAXPROCS costs next to nothing.
func batchInputs(bits int) inputs { return fullInputs(max(16*rotation(bits)>>(bits/1024), 16), bits) }

func (in inputs) batch(name string, threads int) contestant {
	jobs := make([]modexp.Job, len(in.x))
	for i := range jobs {
		jobs[i] = modexp.Job{X: in.x[i], E: in.e[i], M: in.m[i]}
	}
	return whole(name, jobs, func(job modexp.Job) *big.Int { return job.Z },
		onThreads(threads, func() { check(modexp.Batch(context.Background(), jobs)) }))
}

func (in inputs) secretBatch() contestant {
	jobs := make([]modexp.SecretJob, len(in.x))
	for i := range jobs {
		fill := func(x *big.Int) []byte { return x.FillBytes(make([]byte, len(in.m[i].Bytes()))) }
		jobs[i] = modexp.SecretJob{Z: fill(in.m[i]), X: fill(in.x[i]), E: fill(in.e[i]), M: fill(in.m[i])}
	}
	return whole("our constant time", jobs, func(job modexp.SecretJob) *big.Int { return fromBytes(job.Z) },
		onThreads(1, func() { check(modexp.BatchConstTime(context.Background(), jobs)) }))
}

func batchTable() table {
	rows := perSize([]int{64, 256, 384, 512, 1024, 2048, 3072, 4096}, func(bits int) race {
		in := batchInputs(bits)
		if bits > 64 {
			return in.race(in.batch(us, 1), in.big("our loop", ourExp), in.secretBatch(), in.c(cpeers.GMPExp), in.c(cpeers.SSLExp))
		}
		words := func(xs []*big.Int) []uint64 { return convert(xs, (*big.Int).Uint64) }
		z, x, e, m := words(in.x), words(in.x), words(in.e), words(in.m)
		return in.race(whole(us, z, from64, onThreads(1, func() { check(modexp.Batch64(context.Background(), z, x, e, m)) })),
			in.word("our loop", func(x, e, m uint64) uint64 { return must(modexp.Uint64(x, e, m)) }), in.c(cpeers.GMPExp))
	})
	return table{name: "batch", title: "A batch on one thread, each exponentiation", rows: rows}
}

func threadTable() table {
	return table{name: "threads", title: "A batch on two threads", rows: perSize([]int{256, 1024, 2048}, func(bits int) race {
		in := fullInputs(max(32*rotation(bits), 256), bits)
		return in.race(in.batch(us, 2), in.batch("one thread", 1))
	})}
}

const single = "our single Exp"

func fixedBase(constTime bool) race {
	g, mod := big.NewInt(2), odd(2048)
	in := newInputs(32, func() (x, e, m *big.Int) { return g, number(2048), mod })
	m := must(modexp.New(mod))
	table := must(m.NewFixedBase(context.Background(), g, 2048, 0))
	ours := in.big(us, func(z, _, e, _ *big.Int) { check(table.Exp(z, e)) })
	if constTime {
		ours = in.bytes(us, func(z, _, e []byte, _ int) { check(table.ExpConstTime(z, e)) })
	}
	return in.race(ours, in.big(single, func(z, x, e, _ *big.Int) { check(m.Exp(z, x, e)) }))
}

func multiExp(terms, expBits int) row {
	return row{fmt.Sprintf("product of %d powers, e of %d bits", terms, expBits), func() race {
		mod := odd(2048)
		in := newInputs(terms, func() (x, e, m *big.Int) { return below(mod), number(expBits), mod })
		m, value := must(modexp.New(mod)), func(z big.Int) *big.Int { return &z }
		var power big.Int
		return race{1, []contestant{
			each(us, 1, value, func(z *big.Int, _ int) { check(m.MultiExp(context.Background(), z, in.x, in.e)) }),
			each(single, 1, value, func(z *big.Int, _ int) {
				z.SetInt64(1)
				for i, x := range in.x {
					check(m.Exp(&power, x, in.e[i]))
					m.Mul(z, z, &power)
				}
			}),
		}}
	}}
}

func manyTable() table {
	return table{name: "many", title: "Fixed bases and products of powers, at 2048 bits", rows: []row{
		{"fixed base", func() race { return fixedBase(false) }},
		{"fixed base, constant time", func() race { return fixedBase(true) }},
		multiExp(2, 2048), multiExp(100, 2048), multiExp(10000, 128),
	}}
}
