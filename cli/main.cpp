#include "cli/program.hpp"

int main(int argc, char** argv) { return tapewatch::run_program(argc, argv); }
