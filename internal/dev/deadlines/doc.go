// Package deadlines holds only tests: that every exported function that takes a context
// gives up once it is done, and that no result depends on the kind of context.
package deadlines
