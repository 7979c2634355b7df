package main

func Example() {
	main()
	// Output:
	// hands of 5 cards: 2598960
	// podiums from 10 runners: 720
	// anagrams of MISSISSIPPI: 34650
	// binary trees of 15 nodes: 9694845
	// paths across a grid of a million by a million, mod p: 192151600
	// a query past the table: 3000000 is over the limit of the table, 2000000
}
