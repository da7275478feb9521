#include "base/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>

static atomic_bool requested;

static void note_request(int signal_number) {
    (void)signal_number;
    requested = true;
}

void interrupt_catch(void) {
    struct sigaction action = {.sa_handler = note_request, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    // A file-size limit should fail the write, which is reported, and not kill the process.
    signal(SIGXFSZ, SIG_IGN);
}

bool interrupt_requested(void) {
    return requested;
}

void interrupt_forget(void) {
    requested = false;
}
