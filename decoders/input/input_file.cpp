#include "decoders/input/input_file.hpp"

#include <cassert>
#include <cerrno>
#include <system_error>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "decoders/input/read_ahead.hpp"
#include "model/error.hpp"

namespace tapewatch {
namespace {

[[noreturn]] void throw_file_error(const std::string& path, const std::string& action) {
  throw Error(path + ": cannot " + action + ": " + std::generic_category().message(errno));
}

}  // namespace

InputFile::InputFile(std::string path) : path_(std::move(path)), piece_(piece_bytes) {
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

InputFile::~InputFile() {
  read_ahead_.reset();
  close(descriptor_);
}

std::string_view InputFile::next() {
  if (read_ahead_) return read_ahead_->next();
  const std::string_view piece(piece_.data(), fill(piece_));
  if (digests_) digest_.update(piece);
  return piece;
}

std::size_t InputFile::fill(std::span<char> buffer) {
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
  bytes_read_.fetch_add(filled, std::memory_order_relaxed);
  return filled;
}

void InputFile::digest_on_own_thread() {
  read_ahead_ = std::make_unique<ReadAhead>([this](std::span<char> buffer) { return fill(buffer); },
                                            [this](std::string_view piece) {
                                              if (digests_) digest_.update(piece);
                                            });
}

std::string InputFile::digest() {
  assert(digests_);
  while (!next().empty()) {
  }
  return digest_.finish();
}

}  // namespace tapewatch
