#include "samples/simulator/wire/capture_file.hpp"

#include <cerrno>
#include <cstring>

#include <zstd.h>

#include "model/error.hpp"
#include "samples/simulator/wire/bytes.hpp"

namespace tapewatch::encode {
namespace {

constexpr std::size_t capture_buffer_bytes = 1 << 20;

void put_pcap_header(std::string& out) {
  constexpr std::uint32_t nanosecond_magic = 0xa1b23c4d;
  constexpr int ethernet = 1;
  put_little<std::uint32_t>(out, nanosecond_magic);
  put_little<std::uint16_t>(out, 2);  // version 2.4
  put_little<std::uint16_t>(out, 4);
  put_reserved(out, 8);
  put_little<std::uint32_t>(out, 65'535);  // snap length
  put_little<std::uint32_t>(out, ethernet);
}

}  // namespace

void CaptureFile::FreeCompressor::operator()(ZSTD_CCtx* compressor) const { ZSTD_freeCCtx(compressor); }

CaptureFile::CaptureFile(std::filesystem::path path)
    : path_(std::move(path)), file_(path_, std::ios::binary) {
  check_file();
  if (path_.extension() == ".zst") {
    compressor_.reset(ZSTD_createCCtx());
    if (!compressor_) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(compressor_.get(), ZSTD_c_compressionLevel, 3);
    ZSTD_CCtx_setParameter(compressor_.get(), ZSTD_c_checksumFlag, 1);
  }
  put_pcap_header(pending_);
}

void CaptureFile::write(Timestamp captured, std::string_view frame) {
  const auto second = std::chrono::floor<std::chrono::seconds>(captured);
  put_little<std::uint32_t>(pending_, second.time_since_epoch().count());
  put_little<std::uint32_t>(pending_, (captured - second).count());
  put_little<std::uint32_t>(pending_, frame.size());  // as captured
  put_little<std::uint32_t>(pending_, frame.size());  // as sent
  pending_.append(frame);
  if (pending_.size() >= capture_buffer_bytes) drain(Ending::more_follows);
}

void CaptureFile::close() {
  drain(Ending::last);
  file_.close();
  check_file();
}

void CaptureFile::drain(Ending ending) {
  if (compressor_) {
    compress(ending);
  } else {
    file_.write(pending_.data(), std::ssize(pending_));
  }
  check_file();
  pending_.clear();
}

void CaptureFile::compress(Ending ending) {
  const ZSTD_EndDirective directive = ending == Ending::last ? ZSTD_e_end : ZSTD_e_continue;
  std::string chunk(ZSTD_CStreamOutSize(), '\0');
  ZSTD_inBuffer in{pending_.data(), pending_.size(), 0};
  for (bool done = false; !done;) {
    ZSTD_outBuffer out{chunk.data(), chunk.size(), 0};
    const std::size_t unflushed = ZSTD_compressStream2(compressor_.get(), &out, &in, directive);
    if (ZSTD_isError(unflushed) != 0) {
      throw Error(path_.string() + ": cannot compress: " + ZSTD_getErrorName(unflushed));
    }
    file_.write(chunk.data(), static_cast<std::streamsize>(out.pos));
    done = ending == Ending::last ? unflushed == 0 : in.pos == in.size;
  }
}

void CaptureFile::check_file() const {
  if (!file_) throw Error(path_.string() + ": cannot write: " + std::strerror(errno));
}

}  // namespace tapewatch::encode
