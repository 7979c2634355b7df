// A qemu plugin that records what one thread does between each two of its calls of getppid.
// It writes pairs of words to descriptor 3, in the form that qemutrace.go reads.
//
// Debian has no header for qemu's plugin interface, so the little that is needed of version 1
// (qemu 4.2 to 8.2) is declared here.
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int qemu_plugin_version = 1;

void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t plugin, void (*)(uint64_t plugin, void *block));
void qemu_plugin_register_vcpu_syscall_cb(uint64_t plugin, void (*)(uint64_t plugin, unsigned thread, int64_t call));
void qemu_plugin_register_vcpu_insn_exec_cb(void *insn, void (*)(unsigned thread, void *data), int flags, void *data);
void qemu_plugin_register_vcpu_mem_cb(void *insn, void (*)(unsigned thread, uint32_t info, uint64_t address, void *data),
	int flags, int kinds, void *data);
size_t qemu_plugin_tb_n_insns(const void *block);
void *qemu_plugin_tb_get_insn(const void *block, size_t i);
const void *qemu_plugin_insn_data(const void *insn);
uint64_t qemu_plugin_insn_vaddr(const void *insn);

enum { reads_and_writes = 3 };
enum { instruction, memory_access, end_of_region };

struct event {
	uint64_t address;
	uint32_t code, kind;
};

static FILE *events;
static int on_arm64, sys_nanosleep, sys_getppid;
static atomic_int watched = -1, begun, parked;

static void emit(struct event e) { fwrite_unlocked(&e, sizeof e, 1, events); }

static void executed(unsigned thread, void *event) {
	if ((int)thread == watched) emit(*(struct event *)event);
}

static void touched(unsigned thread, uint32_t info, uint64_t address, void *unused) {
	if ((int)thread == watched) emit((struct event){address, 0, memory_access});
}

static void translated(uint64_t plugin, void *block) {
	size_t n = qemu_plugin_tb_n_insns(block);
	struct event *each = calloc(n, sizeof *each);
	for (size_t i = 0; i < n; i++) {
		void *insn = qemu_plugin_tb_get_insn(block, i);
		each[i] = (struct event){qemu_plugin_insn_vaddr(insn), 0, instruction};
		if (on_arm64) memcpy(&each[i].code, qemu_plugin_insn_data(insn), 4);
		qemu_plugin_register_vcpu_insn_exec_cb(insn, executed, 0, &each[i]);
		qemu_plugin_register_vcpu_mem_cb(insn, touched, 0, reads_and_writes, NULL);
	}
}

static void called(uint64_t plugin, unsigned thread, int64_t call) {
	// Go's monitor thread asks long-running goroutines to yield, which would change their
	// instructions. It naps between its rounds, and from the first mark on never wakes again.
	if (call == sys_nanosleep && begun && (int)thread + 1 != begun) {
		for (parked = 1;;) pause();
	}
	if (call != sys_getppid) return;
	if (!begun) {
		for (begun = thread + 1; !parked;) usleep(1000);
	} else if (watched < 0) {
		watched = thread;
	} else {
		watched = -1;
		emit((struct event){0, 0, end_of_region});
		fflush(events);
	}
}

// The first field of info is the name of the emulated architecture.
int qemu_plugin_install(uint64_t plugin, const char *const *info, int argc, char **argv) {
	on_arm64 = strcmp(*info, "aarch64") == 0;
	sys_nanosleep = on_arm64 ? 101 : 35;
	sys_getppid = on_arm64 ? 173 : 110;
	if (!(events = fdopen(3, "w"))) return 1;
	setvbuf(events, malloc(1 << 16), _IOFBF, 1 << 16);
	qemu_plugin_register_vcpu_tb_trans_cb(plugin, translated);
	qemu_plugin_register_vcpu_syscall_cb(plugin, called);
	return 0;
}
