// The release's number, which the Makefile also reads for the names of archives.
#pragma once

#define GOYO_VERSION "1.0"
