#include "decoders/input/input_file.hpp"

#include <cassert>
#include <cerrno>
#include <system_error>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "decoders/input/kept_input.hpp"
#include "decoders/input/read_ahead.hpp"
#include "model/error.hpp"

namespace tapewatch {
namespace {

[[noreturn]] void throw_file_error(const std::string& path, const std::string& action) {
  throw Error(path + ": cannot " + action + ": " + std::generic_category().message(errno));
}

}  // namespace

void check_expansion(const std::string& path, std::uint64_t bytes, std::uint64_t bytes_on_disk) {
  constexpr std::uint64_t always_allowed = std::uint64_t{256} << 20;
  constexpr std::uint64_t most_times = 2000;
  if (bytes > always_allowed && bytes / most_times > bytes_on_disk)
    throw Error(
        path +
        ": it unpacks to more than the limit of 2,000 times its size; if that is right, unpack it first");
}

InputFile::InputFile(InputPlace place) : place_(std::move(place)), piece_(piece_bytes) {
  if (place_.kept) {
    kept_ = place_.kept->content();
    size_ = place_.kept->content_bytes();
    can_reopen_ = true;
    return;
  }
  if (place_.archive) {
    member_ = place_.archive->open(place_.member);
    size_ = place_.archive->members()[place_.member].size;
    can_reopen_ = true;
    return;
  }
  const bool standard = place_.path == standard_input_path;
  descriptor_ = standard ? dup(STDIN_FILENO) : open(place_.path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor_ < 0) throw_file_error(place_.path, "open");
  struct stat status {};
  if (fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) {
    can_reopen_ = !standard;
    size_ = static_cast<std::uint64_t>(status.st_size);
    posix_fadvise(descriptor_, 0, 0, POSIX_FADV_SEQUENTIAL);
  }
}

InputFile::~InputFile() {
  read_ahead_.reset();
  if (member_) {
    place_.archive->take_back(std::move(member_));
  } else if (!kept_) {
    close(descriptor_);
  }
}

std::string_view InputFile::next() {
  if (kept_) {
    const std::string_view piece = kept_->next();
    bytes_read_.fetch_add(piece.size(), std::memory_order_relaxed);
    return piece;
  }
  if (read_ahead_) return read_ahead_->next();
  const std::string_view piece(piece_.data(), fill(piece_));
  if (digests_) digest_.update(piece);
  return piece;
}

std::size_t InputFile::fill(std::span<char> buffer) {
  std::size_t filled = member_ ? member_->reader->read(buffer) : 0;
  // A member may be larger than its archive says.
  if (member_) check_expansion(place_.path, bytes_read() + filled, place_.archive->bytes_on_disk());
  while (!member_ && filled < buffer.size()) {
    const ssize_t count = ::read(descriptor_, buffer.data() + filled, buffer.size() - filled);
    if (count == 0) break;
    if (count > 0) {
      filled += static_cast<std::size_t>(count);
    } else if (errno != EINTR) {
      throw_file_error(place_.path, "read");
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
