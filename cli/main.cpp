#include <cerrno>
#include <new>
#include <string_view>

#include <unistd.h>

#include "cli/program.hpp"

#ifdef TAPEWATCH_MIMALLOC
#include <mimalloc.h>
#endif

namespace {

// Unwinding may itself need memory. Nothing is stored until a transaction commits, so it is safe just to
// stop.
[[noreturn]] void stop_for_lack_of_memory() {
  constexpr std::string_view message = "tapewatch: out of memory\n";
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, message.data(), message.size());
  _exit(1);
}

// Before any library's static objects, which allocate too.
void prepare_for_lack_of_memory(int /*argc*/, char** /*argv*/, char** /*environment*/) {
  std::set_new_handler(stop_for_lack_of_memory);
#ifdef TAPEWATCH_MIMALLOC
  // Its `new` asks no handler but its own, and then aborts.
  mi_register_error(
      [](int error, void* /*context*/) {
        if (error == ENOMEM) stop_for_lack_of_memory();
      },
      nullptr);
#endif
}
[[gnu::section(".preinit_array"), gnu::used]] auto* const at_start = prepare_for_lack_of_memory;

}  // namespace

int main(int argc, char** argv) {
#ifdef TAPEWATCH_MIMALLOC
  // Orders are many small objects, read at random: on small pages most reads would miss the TLB.
  mi_option_enable(mi_option_large_os_pages);
#endif
  return tapewatch::run_program(argc, argv);
}
