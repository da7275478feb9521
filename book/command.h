// `engine book`: build, import and show.
#pragma once

int book_command(int argc, char **argv);
