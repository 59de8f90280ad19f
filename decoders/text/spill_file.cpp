#include "decoders/text/spill_file.hpp"

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch::text {

SpillFile::~SpillFile() {
  if (descriptor_ >= 0) close(descriptor_);
}

void SpillFile::create() {
  const char* chosen = std::getenv("TMPDIR");
  folder_ = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  std::string path = folder_ + "/tapewatch-XXXXXX";
  descriptor_ = mkostemp(path.data(), O_CLOEXEC);
  if (descriptor_ < 0 || unlink(path.c_str()) != 0) fail();
}

void SpillFile::append(std::string_view bytes) {
  if (descriptor_ < 0) create();
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno == EINTR) continue;
    if (written < 0) fail();
    bytes.remove_prefix(static_cast<std::size_t>(written));
    size_ += static_cast<std::uint64_t>(written);
  }
}

void SpillFile::read(std::uint64_t offset, std::size_t count, std::string& out) const {
  out.resize(out.size() + count);
  while (count > 0) {
    const ssize_t got = pread(descriptor_, &out[out.size() - count], count, static_cast<off_t>(offset));
    if (got < 0 && errno == EINTR) continue;
    if (got == 0) errno = EIO;
    if (got <= 0) fail();
    count -= static_cast<std::size_t>(got);
    offset += static_cast<std::uint64_t>(got);
  }
}

void SpillFile::fail() const {
  const char* cause = std::strerror(errno);
  throw Error(fmt::format("{}: cannot sort the inputs there: {}; set TMPDIR to a folder with room for them",
                          printable(folder_), cause));
}

}  // namespace tapewatch::text
