#pragma once

#include <string>
#include <string_view>

#include "model/time.hpp"
#include "samples/simulator/wire/frames.hpp"

namespace tapewatch::encode {

/// A FIX message without its session's header and trailer.
struct FixMessage {
  std::string type;
  /// Tag 50 on the way in, and 57 on the way out. May be empty.
  std::string member;
  std::string fields;

  /// An empty value adds nothing.
  FixMessage& add(int tag, std::string_view value);
  FixMessage& add(int tag, std::int64_t value);
};

FixMessage fix_logon();
FixMessage fix_logout();

/// "20230315", and "20230315-14:00:00.000250" in UTC.
std::string fix_date(Date date);
std::string fix_timestamp(Timestamp time);

/// Frames and numbers the messages of one FIX 4.2 session, in both directions.
class FixSession {
 public:
  FixSession(std::string member_comp_id, std::string exchange_comp_id)
      : member_{std::move(member_comp_id)}, exchange_{std::move(exchange_comp_id)} {}

  std::string frame(Party sender, const FixMessage& message, Timestamp sent);

 private:
  struct End {
    std::string comp_id;
    std::int64_t last_sequence = 0;
  };

  End member_;
  End exchange_;
};

}  // namespace tapewatch::encode
