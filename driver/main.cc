#include "command_line.h"

int main(int argc, char **argv) { return asperity::driver::run_command_line(argc, argv); }
