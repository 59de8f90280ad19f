#pragma once

#include <span>
#include <string>

#include "samples/simulator/wire/miax_messages.hpp"

// MEI's messages, each in its SesM packet. Instruments and ids are as on the MIAX feeds.

namespace tapewatch::encode {

std::string mei_login(std::string_view member);

/// One member's quotes, with at most 255 sides among them.
std::string mei_quotes(std::span<const MakerQuote> quotes, std::uint32_t client_id, Timestamp sent);
/// An auction-or-cancel, IOC or ISO eQuote.
std::string mei_equote(const Order& order, Timestamp sent);

/// Numbers what the exchange sends on one session.
class MeiNotifier {
 public:
  /// A fill, which for a complex eQuote is one leg's, or a cancel.
  std::string report(const Report& report, Timestamp time);
  /// A series or strategy definition.
  std::string definition(const MiaxMessage& message, Timestamp time);

 private:
  std::string begin(std::string_view type, Timestamp time);

  std::uint64_t last_sequence_ = 0;
};

}  // namespace tapewatch::encode
