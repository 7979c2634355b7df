// Host loads the plugin that its argument names, and fails if the plugin's Check does.
package main

import (
	"log"
	"os"
	"plugin"
)

func main() {
	loaded, err := plugin.Open(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	check, err := loaded.Lookup("Check")
	if err != nil {
		log.Fatal(err)
	}
	err = check.(func() error)()
	if err != nil {
		log.Fatal(err)
	}
}
