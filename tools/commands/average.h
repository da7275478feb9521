// `engine average`: the mean of several stages of one network's training.
#pragma once

int average_command(int argc, char **argv);
