#include "decoders/capture/pcap_reader.hpp"

#include <array>
#include <cstdio>
#include <new>
#include <utility>

#include <pcap/pcap.h>
#include <stdio_ext.h>

#include "decoders/wire.hpp"

namespace tapewatch {
namespace {

bool is_pcap_magic(std::uint32_t number) {
  return number == 0xa1b2c3d4 || number == 0xa1b23c4d || number == 0xa1b2cd34;
}

bool is_pcap_magic_in_either_order(std::uint32_t number) {
  return is_pcap_magic(number) || is_pcap_magic(__builtin_bswap32(number));
}

}  // namespace

std::optional<std::string_view> capture_format(std::string_view start) {
  if (start.size() < 4) return std::nullopt;
  // A text file may start with the same line ends as pcapng, but not go on with its byte-order mark.
  const std::string_view byte_order = start.substr(std::min<std::size_t>(8, start.size()), 4);
  if (start.starts_with("\n\r\r\n") &&
      (byte_order == "\x4d\x3c\x2b\x1a" || byte_order == "\x1a\x2b\x3c\x4d")) {
    return "pcapng";
  }
  if (is_pcap_magic_in_either_order(load_little<std::uint32_t>(start.data()))) return "pcap";
  return std::nullopt;
}

std::string link_type_name(int link_type) { return pcap_datalink_val_to_description_or_dlt(link_type); }

PcapReader::PcapReader(ByteStream& content)
    : content_(content), piece_(content.next()), stdio_buffer_(std::size_t{16} << 10) {
  if (capture_format(piece_) == "pcapng") {
    pcapng_.emplace(content, piece_);
  } else {
    open_pcap();
  }
}

void PcapReader::open_pcap() {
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

/// libpcap has just taken the first 16 bytes of another file's header for an empty packet.
void PcapReader::reopen_at(std::uint32_t magic) {
  if (pcap_is_swapped(handle_) == 1) magic = __builtin_bswap32(magic);
  std::string start(reinterpret_cast<const char*>(&magic), sizeof magic);
  start.append(is_pcap_magic(magic) ? "\2\0\4\0" : "\0\2\0\4", 4).append(8, '\0');  // version 2.4

  draining_ = true;
  std::string buffered(stdio_buffer_.size(), '\0');
  buffered.resize(fread(buffered.data(), 1, buffered.size(), pcap_file(handle_)));
  draining_ = false;
  carried_.insert(0, start + buffered);
  pcap_close(std::exchange(handle_, nullptr));
  open_pcap();
}

std::ptrdiff_t PcapReader::supply(char* buffer, std::size_t size) noexcept {
  if (draining_) return 0;
  if (!carried_.empty()) {
    const std::size_t copied = carried_.copy(buffer, size);
    carried_.erase(0, copied);
    return static_cast<std::ptrdiff_t>(copied);
  }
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

void PcapReader::note_damage(std::string_view cause) {
  if (failure_) std::rethrow_exception(failure_);
  damage_ = cause.starts_with("truncated") ? "the capture is cut off: "
                                           : "the capture cannot be read from here on: ";
  damage_ += cause;
}

bool PcapReader::next(Packet& packet) {
  if (!damage_.empty()) return false;
  if (!pcapng_) return next_in_pcap(packet);
  try {
    return pcapng_->next(packet);
  } catch (const Malformed& error) {
    note_damage(error.what());
    return false;
  }
}

bool PcapReader::next_in_pcap(Packet& packet) {
  pcap_pkthdr* header = nullptr;
  const u_char* bytes = nullptr;
  for (;;) {
    const int result = pcap_next_ex(handle_, &header, &bytes);
    if (result == PCAP_ERROR) note_damage(pcap_geterr(handle_));
    if (result != 1) return false;
    const auto first_field = static_cast<std::uint32_t>(header->ts.tv_sec);
    if (header->caplen != 0 || !is_pcap_magic_in_either_order(first_field)) break;
    reopen_at(first_field);
    if (!damage_.empty()) return false;
  }
  // Both fields are unsigned 32-bit numbers in a pcap file, and so cannot overflow a Timestamp.
  packet.captured = Timestamp(std::chrono::seconds(static_cast<std::uint32_t>(header->ts.tv_sec)) +
                              Duration(static_cast<std::uint32_t>(header->ts.tv_usec)));
  packet.frame = {reinterpret_cast<const char*>(bytes), header->caplen};
  packet.wire_length = header->len;
  packet.link_type = link_type_;
  return true;
}

}  // namespace tapewatch
