#include "decoders/capture/capture_reader.hpp"

#include "model/error.hpp"

namespace tapewatch {
namespace {

std::variant<PcapReader, PcapngReader> reader_for(ByteStream& content) {
  const std::string_view start = content.next();
  if (PcapngReader::recognises(start)) return PcapngReader({content, start});
  return PcapReader({content, start});
}

}  // namespace

std::optional<std::string_view> capture_format(std::string_view start) {
  if (PcapngReader::recognises(start)) return "pcapng";
  if (PcapReader::recognises(start)) return "pcap";
  return std::nullopt;
}

CaptureReader::CaptureReader(ByteStream& content) : format_(reader_for(content)) {}

bool CaptureReader::next(Packet& packet) {
  if (!damage_.empty()) return false;
  try {
    return std::visit([&](auto& reader) { return reader.next(packet); }, format_);
  } catch (const Malformed& error) {
    const std::string cause = error.what();
    damage_ = cause.starts_with("truncated") ? "the capture is cut off: " + cause
                                             : "the capture cannot be read from here on: " + cause;
    return false;
  }
}

}  // namespace tapewatch
