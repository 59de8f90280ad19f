#include "decoders/capture/pcap_reader.hpp"

#include <array>
#include <cstdio>
#include <new>

#include <pcap/pcap.h>
#include <stdio_ext.h>

#include "decoders/wire.hpp"

namespace tapewatch {

std::optional<std::string_view> capture_format(std::string_view start) {
  if (start.size() < 4) return std::nullopt;
  // A text file may start with the same line ends as pcapng, but not go on with its byte-order mark.
  const std::string_view byte_order = start.substr(std::min<std::size_t>(8, start.size()), 4);
  if (start.starts_with("\n\r\r\n") &&
      (byte_order == "\x4d\x3c\x2b\x1a" || byte_order == "\x1a\x2b\x3c\x4d")) {
    return "pcapng";
  }
  for (const std::uint32_t magic : {0xa1b2c3d4U, 0xa1b23c4dU, 0xa1b2cd34U}) {
    if (load_little<std::uint32_t>(start.data()) == magic || load_big<std::uint32_t>(start.data()) == magic) {
      return "pcap";
    }
  }
  return std::nullopt;
}

PcapReader::PcapReader(ByteStream& content) : content_(content), stdio_buffer_(std::size_t{16} << 10) {
  const auto read = [](void* self, char* buffer, std::size_t size) -> ssize_t {
    return static_cast<PcapReader*>(self)->supply(buffer, size);
  };
  FILE* stream = fopencookie(this, "r", {read, nullptr, nullptr, nullptr});
  if (stream == nullptr) throw std::bad_alloc();
  setvbuf(stream, stdio_buffer_.data(), _IOFBF, stdio_buffer_.size());
  __fsetlocking(stream, FSETLOCKING_BYCALLER);

  std::array<char, PCAP_ERRBUF_SIZE> error{};
  handle_ = pcap_fopen_offline_with_tstamp_precision(stream, PCAP_TSTAMP_PRECISION_NANO, error.data());
  if (handle_ != nullptr) {
    link_type_ = pcap_datalink(handle_);
    return;
  }
  fclose(stream);
  note_damage(error.data());
}

PcapReader::~PcapReader() {
  if (handle_ != nullptr) pcap_close(handle_);
}

std::string PcapReader::link_type_name() const { return pcap_datalink_val_to_description_or_dlt(link_type_); }

std::ptrdiff_t PcapReader::supply(char* buffer, std::size_t size) noexcept {
  try {
    if (piece_.empty()) piece_ = content_.next();
  } catch (...) {
    // An exception must not unwind through libpcap's frames.
    failure_ = std::current_exception();
    return -1;
  }
  const std::size_t copied = piece_.copy(buffer, size);
  piece_.remove_prefix(copied);
  return static_cast<std::ptrdiff_t>(copied);
}

void PcapReader::note_damage(std::string_view libpcap_message) {
  if (failure_) std::rethrow_exception(failure_);
  damage_ = libpcap_message.starts_with("truncated") ? "the capture is cut off: "
                                                     : "the capture cannot be read from here on: ";
  damage_ += libpcap_message;
}

bool PcapReader::next(Packet& packet) {
  if (!damage_.empty()) return false;
  pcap_pkthdr* header = nullptr;
  const u_char* bytes = nullptr;
  const int result = pcap_next_ex(handle_, &header, &bytes);
  if (result == PCAP_ERROR) note_damage(pcap_geterr(handle_));
  if (result != 1) return false;
  // Both fields are unsigned 32-bit numbers in a pcap file, and so cannot overflow a Timestamp.
  packet.captured = Timestamp(std::chrono::seconds(static_cast<std::uint32_t>(header->ts.tv_sec)) +
                              Duration(static_cast<std::uint32_t>(header->ts.tv_usec)));
  packet.frame = {reinterpret_cast<const char*>(bytes), header->caplen};
  packet.wire_length = header->len;
  return true;
}

}  // namespace tapewatch
