#include "decoders/input/input_file.hpp"

#include <cerrno>
#include <system_error>
#include <vector>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "model/error.hpp"

namespace tapewatch {
namespace {

[[noreturn]] void throw_file_error(const std::string& path, const std::string& action) {
  throw Error(path + ": cannot " + action + ": " + std::generic_category().message(errno));
}

}  // namespace

InputFile::InputFile(std::string path) : path_(std::move(path)) {
  const bool standard = path_ == standard_input_path;
  descriptor_ = standard ? dup(STDIN_FILENO) : open(path_.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor_ < 0) throw_file_error(path_, "open");
  struct stat status {};
  if (fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) {
    can_reopen_ = !standard;
    size_ = static_cast<std::uint64_t>(status.st_size);
    posix_fadvise(descriptor_, 0, 0, POSIX_FADV_SEQUENTIAL);
  }
}

InputFile::~InputFile() { close(descriptor_); }

std::string_view InputFile::peek(std::size_t length) {
  peeked_.resize(length);
  peeked_.resize(read_stored(peeked_));
  return peeked_;
}

std::size_t InputFile::read(std::span<char> buffer) {
  const std::size_t held = peeked_.copy(buffer.data(), buffer.size());
  peeked_.erase(0, held);
  return held + read_stored(buffer.subspan(held));
}

std::size_t InputFile::read_stored(std::span<char> buffer) {
  std::size_t filled = 0;
  while (filled < buffer.size()) {
    const ssize_t count = ::read(descriptor_, buffer.data() + filled, buffer.size() - filled);
    if (count == 0) break;
    if (count > 0) {
      filled += static_cast<std::size_t>(count);
    } else if (errno != EINTR) {
      throw_file_error(path_, "read");
    }
  }
  digest_.update({buffer.data(), filled});
  bytes_read_.fetch_add(filled, std::memory_order_relaxed);
  return filled;
}

std::string InputFile::digest() {
  std::vector<char> rest(std::size_t{64} << 10);
  while (read_stored(rest) > 0) {
  }
  return digest_.finish();
}

}  // namespace tapewatch
