package modexp_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/holiman/uint256"

	"github.com/modarith/modarith/fastpath"
	"github.com/modarith/modarith/modexp"
)

func ExampleUint64() {
	fmt.Println(modexp.Uint64(2, 10, 1000))
	// Output: 24 <nil>
}

// One prepared modulus has every operation.
func ExampleModulus() {
	m, err := modexp.New(big.NewInt(1_000_000_007))
	if err != nil {
		log.Fatal(err)
	}
	z := new(big.Int)
	if err := m.Exp(z, big.NewInt(2), big.NewInt(-100)); err != nil {
		log.Fatal(err)
	}
	m.Mul(z, z, new(big.Int).Lsh(big.NewInt(42), 100))
	fmt.Println(z)
	// Output: 42
}

func ExampleModulus_ExpConstTime() {
	m, err := modexp.New(big.NewInt(3233))
	if err != nil {
		log.Fatal(err)
	}
	z := make([]byte, m.Size())
	err = m.ExpConstTime(z, []byte{0x0a, 0xe6}, []byte{0x0a, 0xc1}) // 2790^2753
	fmt.Printf("%d %v\n", z, err)
	// Output: [0 65] <nil>
}

func ExampleSecretCRT() {
	key, err := modexp.NewCRTConstTime([][]byte{{61}, {53}})
	if err != nil {
		log.Fatal(err)
	}
	z := make([]byte, key.Size())
	err = key.ExpConstTime(z, []byte{0x0a, 0xe6}, []byte{0x0a, 0xc1})
	fmt.Printf("%d %v\n", z, err)
	// Output: [0 65] <nil>
}

func ExampleBatch() {
	two, ten := big.NewInt(2), big.NewInt(10)
	jobs := []modexp.Job{{X: two, E: ten, M: big.NewInt(1000)}, {X: two, E: big.NewInt(-1), M: ten}}
	if err := modexp.Batch(context.Background(), jobs); err != nil {
		log.Fatal(err)
	}
	for _, job := range jobs {
		fmt.Println(job.Z, job.Err)
	}
	// Output:
	// 24 <nil>
	// <nil> no inverse: the gcd with the modulus is 2
}

func ExampleFactored_ReduceExponent() {
	two := big.NewInt(2)
	eight, err := modexp.NewFactored(context.Background(), big.NewInt(8), []*big.Int{two, two, two})
	if err != nil {
		log.Fatal(err)
	}
	e := big.NewInt(1_000_000)
	err = eight.ReduceExponent(e, e)
	fmt.Println(e, err)
	// Output: 4 <nil>
}

func ExampleFixedBase() {
	m, err := modexp.New(big.NewInt(1_000_000_007))
	if err != nil {
		log.Fatal(err)
	}
	g, err := m.NewFixedBase(context.Background(), big.NewInt(5), 30, modexp.DefaultBudget)
	if err != nil {
		log.Fatal(err)
	}
	z := new(big.Int)
	err = g.Exp(z, big.NewInt(500_000_003))
	fmt.Println(z, err)
	// Output: 1000000006 <nil>
}

func ExampleModulus_MultiExp() {
	m, err := modexp.New(big.NewInt(1000))
	if err != nil {
		log.Fatal(err)
	}
	z := new(big.Int)
	err = m.MultiExp(context.Background(), z, []*big.Int{big.NewInt(2), big.NewInt(3)}, []*big.Int{big.NewInt(5), big.NewInt(4)})
	fmt.Println(z, err)
	// Output: 592 <nil>
}

func ExampleTetrate() {
	z := new(big.Int)
	err := modexp.Tetrate(context.Background(), z, big.NewInt(3), big.NewInt(1000), big.NewInt(1e10))
	fmt.Println(z, err)
	// Output: 2464195387 <nil>
}

func ExampleSolveCRT() {
	fmt.Println(modexp.SolveCRT([]*big.Int{big.NewInt(3), big.NewInt(5)}, []*big.Int{big.NewInt(4), big.NewInt(6)}))
	// Output: 11 12 <nil>
}

func ExampleBig() {
	z := new(big.Int)
	if err := modexp.Big(z, big.NewInt(65), big.NewInt(17), big.NewInt(3233)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(z)
	// Output: 2790
}

func ExampleModulus64() {
	m, err := modexp.New64(1000)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Exp(2, 10), m.Mul(m.Exp(3, 5), 7))
	// Output: 24 701
}

// Modulo 2^255 - 19, the power 2^255 is 19.
func ExampleModulus256() {
	p := new(uint256.Int).Lsh(uint256.NewInt(1), 255)
	m, err := modexp.New256(p.SubUint64(p, 19))
	if err != nil {
		log.Fatal(err)
	}
	var z uint256.Int
	m.Exp(&z, uint256.NewInt(2), uint256.NewInt(255))
	fmt.Println(z.Dec())
	// Output: 19
}

// The modulus, the base and the exponent are all secret, and all big-endian.
func ExampleSecretModulus() {
	p, err := modexp.NewConstTime([]byte{23})
	if err != nil {
		log.Fatal(err)
	}
	z := make([]byte, p.Size())
	if err := p.ExpConstTime(z, []byte{5}, []byte{6}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d\n", z)
	// Output: [8]
}

// With the factors of 1,000 known, an exponent of any length costs little.
func ExampleFactored() {
	two, five := big.NewInt(2), big.NewInt(5)
	m, err := modexp.NewFactored(context.Background(), big.NewInt(1000), []*big.Int{two, two, two, five, five, five})
	if err != nil {
		log.Fatal(err)
	}
	z := new(big.Int)
	if err := m.ExpDecimal(z, big.NewInt(7), "1000000000000000000000000000003"); err != nil {
		log.Fatal(err)
	}
	fmt.Println(z)
	// Output: 343
}

// Jobs may share their inputs. Each gets a result or an error of its own.
func ExampleJob() {
	e, n := big.NewInt(17), big.NewInt(3233)
	jobs := []modexp.Job{{X: big.NewInt(65), E: e, M: n}, {X: big.NewInt(2), E: e, M: n}}
	if err := modexp.Batch(context.Background(), jobs); err != nil {
		log.Fatal(err)
	}
	for _, job := range jobs {
		fmt.Println(job.Z, job.Err)
	}
	// Output:
	// 2790 <nil>
	// 1752 <nil>
}

// The caller supplies each Z, as long as its modulus.
func ExampleSecretJob() {
	g, p := []byte{5}, []byte{23}
	jobs := []modexp.SecretJob{
		{Z: make([]byte, len(p)), X: g, E: []byte{6}, M: p},
		{Z: make([]byte, len(p)), X: g, E: []byte{15}, M: p},
	}
	if err := modexp.BatchConstTime(context.Background(), jobs); err != nil {
		log.Fatal(err)
	}
	for _, job := range jobs {
		fmt.Printf("%d %v\n", job.Z, job.Err)
	}
	// Output:
	// [8] <nil>
	// [19] <nil>
}

// This decrypts 2790 and 1752 under the RSA key with p = 61, q = 53 and d = 2753.
func ExampleCRTJob() {
	key, err := modexp.NewCRTConstTime([][]byte{{61}, {53}})
	if err != nil {
		log.Fatal(err)
	}
	d := []byte{0x0a, 0xc1}
	var jobs []modexp.CRTJob
	for _, ciphertext := range [][]byte{{0x0a, 0xe6}, {0x06, 0xd8}} {
		jobs = append(jobs, modexp.CRTJob{Z: make([]byte, key.Size()), X: ciphertext, E: d, M: key})
	}
	if err := modexp.BatchCRTConstTime(context.Background(), jobs); err != nil {
		log.Fatal(err)
	}
	for _, job := range jobs {
		fmt.Printf("%d %v\n", job.Z, job.Err)
	}
	// Output:
	// [0 65] <nil>
	// [0 2] <nil>
}

// An option forces a path, to compare or measure it. The results are the same on every path.
func ExampleOption() {
	m, err := modexp.New64(1009, modexp.WithPath(fastpath.ShiftAdd))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Plan().Mul())
	fmt.Println(m.Exp(2, 10))
	// Output:
	// shiftadd
	// 15
}
