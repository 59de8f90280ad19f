#pragma once

#include <string_view>

#include "decoders/capture/endpoint.hpp"
#include "model/source.hpp"
#include "model/time.hpp"

namespace tapewatch {

struct TcpSegment {
  Source source;
  Timestamp captured;
  Endpoint from;
  Endpoint to;
  std::uint32_t sequence = 0;
  bool syn = false;
  bool fin = false;
  bool reset = false;
  /// What was captured of the payload.
  std::string_view payload;
  /// What a short snap length cut from its end.
  std::size_t bytes_cut = 0;
};

}  // namespace tapewatch
