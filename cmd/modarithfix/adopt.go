package main

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
)

// An advice is an error in whole sentences, a line each: the cause, and then a way out.
type advice []string

func (a advice) Error() string { return strings.Join(a, "\n") }

// A move is one run of -adopt.
type move struct {
	options
	*workspace
	journal *journal
	summary
}

// adopt makes the whole move, or leaves every file as it was.
func adopt(ctx context.Context, o options) error {
	m := &move{options: o, journal: newJournal()}
	err := m.run(ctx)
	if ctx.Err() != nil { // whatever failed did so for that reason, and a check that was cut short proves nothing
		err = advice{"interrupted."}
	}
	if err := m.journal.finish(err); err != nil {
		return err
	}
	m.print(os.Stdout)
	return nil
}

func progress(step string) { fmt.Fprintln(os.Stderr, step+"...") }

func (m *move) run(ctx context.Context) (err error) {
	if m.workspace, err = findWorkspace(ctx, m.journal); err != nil {
		return err
	}
	progress("Reading the packages")
	if err := m.plan(ctx); err != nil {
		return err
	}
	if len(m.changes) == 0 {
		return m.journal.undo() // reading may have touched a file of sums
	}
	changed, affected := m.affected(m.changes)
	raises := slices.ContainsFunc(affected, func(module *mainModule) bool { return isOlder(module.goLine(), leastGo) })

	progress("Noting what builds")
	before, err := m.build(ctx)
	if err != nil {
		return err
	}
	var vetted []finding
	if raises { // vet's checks depend on the go line
		vetted = vet(ctx, before)
	}

	progress("Adding modarith")
	if err := m.change(ctx, changed, affected); err != nil {
		return err
	}

	progress("Checking that it all still builds")
	after, err := m.build(ctx)
	if err != nil {
		return err
	}
	if err := after.keeps(before); err != nil {
		return err
	}
	m.version, m.upgrades = after.versions[modulePath], after.upgrades(before)
	if raises {
		m.vetFindings = newFindings(vetted, vet(ctx, before))
		if m.loops, err = m.changedLoops(ctx, before, affected); err != nil {
			return err
		}
	}
	m.hints = append(m.hints, hint{"These modules take a moved one from its folder. Run go mod tidy in each:", m.nestedUsers(affected)})
	return m.journal.keepLineEnds()
}

// plan finds the changes to the Go files, and the hints. It writes nothing.
func (m *move) plan(ctx context.Context) error {
	p, err := load(ctx, m.options)
	if err != nil {
		return err
	}
	changes, skipped, err := p.changes(true)
	if err != nil {
		return err
	}
	isForeign := func(path string) bool { return m.owner(path) == nil }
	changes = slices.DeleteFunc(changes, func(c *change) bool { return isForeign(c.path) })
	if len(changes) == 0 && len(skipped) > 0 {
		return advice{"the packages that have calls to move do not build:", excerpt(strings.Join(skipped, "\n")), "Make them build first."}
	}

	users, stay := slices.DeleteFunc(p.saferithFiles(), isForeign), hint{}
	switch shared := p.sharesSaferith(); {
	case shared != "":
		stay.text = "These keep saferith, because " + shared + " shares its types. Move that module first:"
	case !m.saferith:
		stay.text = "These import saferith. With -saferith they get compat/saferith, whose powers are several times faster:"
	default:
		if changes, err = withSaferith(changes, users); err != nil {
			return err
		}
		m.saferithFiles, users = len(users), nil
	}
	for _, path := range users {
		stay.places = append(stay.places, shortPath(path))
	}
	m.changes = changes
	m.hints = append(p.hints(changes), stay, hint{"These packages did not build before, so their calls were left:", skipped})
	return nil
}

// change writes everything: the Go files, go.mod, go.work and the vendor folders. The changed modules have
// calls that move, and the affected ones include those.
func (m *move) change(ctx context.Context, changed, affected []*mainModule) (err error) {
	version := "v0.0.0" // as good as any, where a replace line decides
	if !m.replacesLibrary() {
		if version, err = libraryVersion(ctx); err != nil {
			return err
		}
	}
	vendored := m.vendorFolders(affected)
	for _, folder := range vendored {
		if err := folder.checkUnedited(ctx, m.journal); err != nil {
			return err
		}
	}
	alone := slices.DeleteFunc(slices.Clone(affected), func(module *mainModule) bool { return !m.standsAlone(ctx, module) })
	for _, module := range affected {
		if err := module.raiseGoLine(ctx, slices.Contains(alone, module)); err != nil {
			return err
		}
	}
	if err := apply(m.changes, m.journal); err != nil {
		return err
	}
	for _, module := range changed {
		if err := module.require(m.journal, version); err != nil {
			return err
		}
	}
	for _, module := range alone {
		if err := module.tidy(ctx); err != nil {
			return err
		}
	}
	if err := m.settleGoLines(affected); err != nil {
		return err
	}
	for _, folder := range vendored {
		if err := folder.refresh(ctx, m.journal); err != nil {
			return err
		}
		m.vendored = append(m.vendored, shortPath(folder.path()))
	}
	return nil
}

func (m *move) settleGoLines(affected []*mainModule) error {
	for _, module := range affected {
		c, err := module.settle(m.journal)
		if err != nil {
			return err
		}
		m.goLines = append(m.goLines, c)
	}
	if m.workFile == "" {
		return nil
	}
	c, err := m.raiseGoLine(m.journal, m.goLines)
	m.goLines = append(m.goLines, c)
	return err
}
