#include "decoders/input/decompressor.hpp"

#include <new>

#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "decoders/wire.hpp"

namespace tapewatch {
namespace {

class ZstdDecompressor final : public Decompressor {
 public:
  ZstdDecompressor(InputFile& file, std::string_view start) : file_(file) {
    supply(start);
    if (!context_) throw std::bad_alloc();
    constexpr int largest_window_log = 31;
    ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax, largest_window_log);
  }

  std::size_t read(std::span<char> buffer) override {
    ZSTD_outBuffer out{buffer.data(), buffer.size(), 0};
    while (out.pos < out.size && damage_.empty()) {
      if (in_.pos == in_.size) supply(file_.next());
      if (in_.size == 0 && !inside_frame_) break;
      const std::size_t before = out.pos;
      const std::size_t result = ZSTD_decompressStream(context_.get(), &out, &in_);
      inside_frame_ = result != 0;
      if (ZSTD_isError(result) != 0) {
        fail(result);
      } else if (in_.size == 0 && out.pos == before && inside_frame_) {
        damage_ = "the zstd stream is cut off";
      }
    }
    return out.pos;
  }

  std::string_view compression() const override { return "zstd"; }

 private:
  void supply(std::string_view piece) { in_ = {piece.data(), piece.size(), 0}; }

  void fail(std::size_t result) {
    const ZSTD_ErrorCode code = ZSTD_getErrorCode(result);
    if (code == ZSTD_error_frameParameter_windowTooLarge) {
      throw Error(file_.path() + ": its zstd window is larger than the limit of 2 GiB");
    }
    if (code == ZSTD_error_memory_allocation)
      throw Error(file_.path() + ": not enough memory for its zstd window");
    damage_ = std::string("the zstd stream is corrupt: ") + ZSTD_getErrorName(result);
  }

  InputFile& file_;
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
  ZSTD_inBuffer in_{};
  bool inside_frame_ = false;
};

class GzipDecompressor final : public Decompressor {
 public:
  GzipDecompressor(InputFile& file, std::string_view start) : file_(file) {
    supply(start);
    constexpr int gzip_wrapper = 16;
    if (inflateInit2(&stream_, gzip_wrapper + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  ~GzipDecompressor() override { inflateEnd(&stream_); }
  GzipDecompressor(const GzipDecompressor&) = delete;
  GzipDecompressor& operator=(const GzipDecompressor&) = delete;

  std::size_t read(std::span<char> buffer) override {
    stream_.next_out = reinterpret_cast<Bytef*>(buffer.data());
    stream_.avail_out = static_cast<uInt>(buffer.size());
    while (stream_.avail_out > 0 && damage_.empty() && (refill() || inside_member_)) {
      if (!inside_member_ && *stream_.next_in == 0) {
        // Tape and block devices pad a file with zeros, which gzip itself accepts.
        ++stream_.next_in;
        --stream_.avail_in;
        continue;
      }
      const int result = inflate(&stream_, Z_NO_FLUSH);
      inside_member_ = result != Z_STREAM_END;
      if (result == Z_STREAM_END) {
        inflateReset(&stream_);
      } else if (result == Z_MEM_ERROR) {
        throw std::bad_alloc();
      } else if (result == Z_BUF_ERROR) {
        damage_ = "the gzip stream is cut off";
      } else if (result != Z_OK) {
        damage_ = std::string("the gzip stream is corrupt: ") +
                  (stream_.msg != nullptr ? stream_.msg : zError(result));
      }
    }
    return buffer.size() - stream_.avail_out;
  }

  std::string_view compression() const override { return "gzip"; }

 private:
  void supply(std::string_view piece) {
    stream_.next_in = reinterpret_cast<const Bytef*>(piece.data());
    stream_.avail_in = static_cast<uInt>(piece.size());
  }

  bool refill() {
    if (stream_.avail_in == 0) supply(file_.next());
    return stream_.avail_in > 0;
  }

  InputFile& file_;
  z_stream stream_{};
  bool inside_member_ = false;
};

/// The rarer kinds, which libarchive reads.
class OtherDecompressor final : public Decompressor {
 public:
  OtherDecompressor(ArchiveReader::Kind kind, InputFile& file, std::string_view start)
      : kind_(kind), reader_(kind, file, start) {
    reader_.next_entry();
  }

  std::size_t read(std::span<char> buffer) override {
    const std::size_t count = reader_.read(buffer);
    damage_ = reader_.damage();
    return count;
  }

  std::string_view compression() const override { return ArchiveReader::title(kind_); }

 private:
  ArchiveReader::Kind kind_;
  ArchiveReader reader_;
};

}  // namespace

std::unique_ptr<Decompressor> Decompressor::open(InputFile& file, std::string_view start) {
  if (start.starts_with("\x1f\x8b")) return std::make_unique<GzipDecompressor>(file, start);
  const std::uint32_t magic = start.size() >= 4 ? load_little<std::uint32_t>(start.data()) : 0;
  if (magic == ZSTD_MAGICNUMBER || (magic & ZSTD_MAGIC_SKIPPABLE_MASK) == ZSTD_MAGIC_SKIPPABLE_START) {
    return std::make_unique<ZstdDecompressor>(file, start);
  }
  const std::optional<ArchiveReader::Kind> kind = ArchiveReader::kind_of(start);
  return kind && !Archive::recognises(start) ? std::make_unique<OtherDecompressor>(*kind, file, start)
                                             : nullptr;
}

}  // namespace tapewatch
