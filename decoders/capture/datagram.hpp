#pragma once

#include <string_view>

#include "decoders/capture/endpoint.hpp"
#include "model/source.hpp"
#include "model/time.hpp"

namespace tapewatch {

struct Datagram {
  Source source;
  Timestamp captured;
  Endpoint to;
  /// What was captured of the payload.
  std::string_view payload;
  /// What a short snap length cut from its end.
  std::size_t bytes_cut = 0;
  /// The payload is an opra::ThinBlock.
  bool is_thin = false;
};

}  // namespace tapewatch
