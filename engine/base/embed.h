// Puts a file into the program: `name` and `name##_end` bound its bytes. The path is from the top
// of the source tree, and the Makefile must list the file as a dependency of the object.
#pragma once

#if defined(__APPLE__)
#define EMBED_SECTION ".const_data"
#define EMBED_LABEL(name) ".globl _" #name "\n_" #name ":\n"
#elif defined(_WIN32)
#define EMBED_SECTION ".section .rdata,\"dr\""
#define EMBED_LABEL(name) ".globl " #name "\n" #name ":\n"
#else
#define EMBED_SECTION ".section .rodata"
#define EMBED_LABEL(name) ".globl " #name "\n" #name ":\n"
#endif

#define EMBED_FILE(name, path)                                                                     \
    __asm__(EMBED_SECTION "\n" EMBED_LABEL(name) ".incbin \"" path                                 \
                                                 "\"\n" EMBED_LABEL(name##_end) ".text\n");        \
    extern const char name[], name##_end[] // NOLINT(bugprone-macro-parentheses): a declaration
