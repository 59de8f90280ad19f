#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace tapewatch::text {

/// Scratch space under TMPDIR, created on first use. It has no name, so it ends with the process
/// however that ends. Its functions throw Error.
class SpillFile {
 public:
  SpillFile() = default;
  ~SpillFile();
  SpillFile(const SpillFile&) = delete;
  SpillFile& operator=(const SpillFile&) = delete;

  void append(std::string_view bytes);
  /// Appends to `out`.
  void read(std::uint64_t offset, std::size_t count, std::string& out) const;
  std::uint64_t size() const { return size_; }

 private:
  void create();
  [[noreturn]] void fail() const;

  std::string folder_;
  int descriptor_ = -1;
  std::uint64_t size_ = 0;
};

}  // namespace tapewatch::text
