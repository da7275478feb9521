#include "base/os/interrupt.h"

#include <stdatomic.h>
#include <stddef.h>

static atomic_bool requested, must_end;

#ifdef _WIN32
#include <windows.h>

// Runs on a thread of its own. If the window is closing, the process ends when this returns, or
// after about five seconds.
static BOOL WINAPI note_request(DWORD event) {
    if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT)
        must_end = true;
    requested = true;
    if (must_end)
        Sleep(INFINITE);
    return TRUE;
}

void interrupt_catch(void) {
    SetConsoleCtrlHandler(note_request, TRUE);
}
#else
#include <signal.h>

static void note_request(int signal_number) {
    if (signal_number != SIGINT)
        must_end = true;
    requested = true;
}

void interrupt_catch(void) {
    struct sigaction action = {.sa_handler = note_request, .sa_flags = SA_RESTART}, hangup;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    // Under nohup the work is meant to outlive its terminal.
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
        sigaction(SIGHUP, &action, NULL);
}
#endif

bool interrupt_requested(void) {
    return requested || must_end;
}

void interrupt_forget(void) {
    requested = false;
}
