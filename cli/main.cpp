#include "cli/program.hpp"

#ifdef TAPEWATCH_MIMALLOC
#include <mimalloc.h>
#endif

int main(int argc, char** argv) {
#ifdef TAPEWATCH_MIMALLOC
  // Orders are many small objects, read at random: on small pages most reads would miss the TLB.
  mi_option_enable(mi_option_large_os_pages);
#endif
  return tapewatch::run_program(argc, argv);
}
