// Compression and archives, to any depth. The input is a file.

#include <cstdlib>
#include <string>

#include <sys/mman.h>
#include <unistd.h>

#include "decoders/input/input_walk.hpp"
#include "model/error.hpp"
#include "tests/fuzz/target.hpp"

static int fuzz_archive(const std::uint8_t* data, std::size_t size) {
  using namespace tapewatch;
  static const int file = memfd_create("fuzz", 0);
  if (ftruncate(file, 0) != 0 || pwrite(file, data, size, 0) != static_cast<ssize_t>(size)) std::abort();

  const auto read_twice = [](std::unique_ptr<InputContent>& content, bool /*was_named*/) {
    const InputContent again(content->file().place());
    if (again.start() != content->start()) std::abort();
    for (int piece = 0; piece < 4 && !content->next().empty(); ++piece) {
    }
  };
  try {
    walk_inputs({"/proc/self/fd/" + std::to_string(file)}, {read_twice, [](auto&&...) {}, [](auto&&...) {}});
  } catch (const Error&) {
    return 0;
  }
  return 0;
}

static const tapewatch::fuzz::Target archive_target("archive", fuzz_archive);
