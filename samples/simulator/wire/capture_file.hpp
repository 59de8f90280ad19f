#pragma once

#include <filesystem>
#include <fstream>
#include <memory>
#include <string>
#include <string_view>

#include "model/time.hpp"

struct ZSTD_CCtx_s;

namespace tapewatch::encode {

/// Writes a pcap file of Ethernet frames with nanosecond times: zstd at level 3 if its name ends in
/// ".zst", and otherwise plain. Throws Error if the file cannot be written.
class CaptureFile {
 public:
  explicit CaptureFile(std::filesystem::path path);

  void write(Timestamp captured, std::string_view frame);
  /// The file is not whole until this is called.
  void close();

 private:
  enum class Ending : std::uint8_t { more_follows, last };
  struct FreeCompressor {
    void operator()(ZSTD_CCtx_s* compressor) const;
  };

  void drain(Ending ending);
  void compress(Ending ending);
  void check_file() const;

  std::filesystem::path path_;
  std::ofstream file_;
  std::unique_ptr<ZSTD_CCtx_s, FreeCompressor> compressor_;
  std::string pending_;
};

}  // namespace tapewatch::encode
