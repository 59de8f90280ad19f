#include <cstdint>
#include <cstdlib>
#include <string>

#include <sys/mman.h>
#include <unistd.h>

#include "decoders/settings/settings_file.hpp"
#include "model/error.hpp"
#include "model/text.hpp"
#include "tests/fuzz/target.hpp"

namespace {

/// The last override names the affiliates file, so that the input cannot choose a file to open.
void load(const std::optional<std::string>& config, const std::vector<std::string>& overrides) {
  using namespace tapewatch;
  std::string shown;
  try {
    shown = settings_json(load_settings(config, overrides), make_date(2023, 3, 15));
  } catch (const UsageError& refusal) {
    shown = refusal.what();
  }
  if (printable(shown) != shown) std::abort();
}

}  // namespace

// The input is tried as a settings file, as one --set and as an affiliates file.
static int fuzz_settings(const std::uint8_t* data, std::size_t size) {
  static const int file = memfd_create("settings", 0);
  if (ftruncate(file, 0) != 0 || pwrite(file, data, size, 0) != static_cast<ssize_t>(size)) std::abort();
  const std::string path = "/proc/self/fd/" + std::to_string(file);
  load(path, {"affiliates="});
  load(std::nullopt, {std::string(data, data + size), "affiliates="});
  load(std::nullopt, {"affiliates=" + path});
  return 0;
}

static const tapewatch::fuzz::Target settings_target("settings", fuzz_settings);
