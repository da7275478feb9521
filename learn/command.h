#pragma once

// `engine learn`
int learn_command(int argc, char **argv);
