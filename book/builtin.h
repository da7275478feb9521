// The book that is built into the program.
#pragma once

#include "record/book_file.h"

BookBytes builtin_book(void);
