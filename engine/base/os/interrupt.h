// Ctrl-C, termination and a closed terminal, as a request that long work answers by saving and
// stopping.
#pragma once

#include <stdbool.h>

void interrupt_catch(void);
bool interrupt_requested(void);

// Takes a Ctrl-C as answered, so that another can be told from it. Any other request stands, since
// nobody is there to wait for more work.
void interrupt_forget(void);
