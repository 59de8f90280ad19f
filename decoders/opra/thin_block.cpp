#include "decoders/opra/thin_block.hpp"

#include "decoders/opra/messages.hpp"
#include "model/test_symbols.hpp"

namespace tapewatch::opra {
namespace {

bool read_routine_quote(const char* message, OptionQuote& quote) {
  try {
    read_quote(message, quote);
    return !is_test_symbol(quote.symbol);
  } catch (const Malformed&) {
    return false;
  }
}

}  // namespace

bool take_out_quotes(const Block& block, std::span<OptionQuote> quotes, std::string& other_messages) {
  if (!block.is_supported() || block.is_retransmission() || !block.is_distinctive()) return false;
  other_messages.clear();
  bool has_quote = false;
  std::string_view rest = block.messages();
  for (unsigned index = 0; index < block.message_count(); ++index) {
    const std::size_t length = message_length(rest, block.version());
    // A control message can change the session of the quotes after it.
    if (length > rest.size() || rest[1] == 'H') return false;
    if (is_quote(rest[1]) && read_routine_quote(rest.data(), quotes[index])) [[likely]] {
      has_quote = true;
    } else {
      quotes[index] = {};
      other_messages.append(1, static_cast<char>(index)).append(rest.substr(0, length));
    }
    rest.remove_prefix(length);
  }
  return has_quote && rest.size() <= 1;
}

void ThinBlock::write(std::string& bytes, const Fields& fields, std::string_view other_messages) {
  bytes.resize(others_at);
  const auto put = [&](std::size_t at, const auto& value) { std::memcpy(&bytes[at], &value, sizeof value); };
  const auto second = std::chrono::floor<std::chrono::seconds>(fields.time);
  put(0, fields.version);
  put(4, ' ');
  put(5, fields.is_overnight);
  put(6, __builtin_bswap32(fields.sequence));
  put(10, fields.message_count);
  put(11, __builtin_bswap32(static_cast<std::uint32_t>(second.time_since_epoch().count())));
  put(15, __builtin_bswap32(static_cast<std::uint32_t>((fields.time - second).count())));
  put(fingerprint_at, fields.fingerprint);
  put(address_at, fields.to.address);
  put(port_at, fields.to.port);
  put(row_at, fields.row);
  if (!other_messages.empty()) bytes.append(other_messages);
}

std::pair<unsigned, std::string_view> ThinBlock::take_other_message(std::string_view& rest,
                                                                    unsigned version) {
  FieldReader fields(rest);
  const unsigned index = fields.integer<std::uint8_t>();
  const std::string_view message = fields.bytes(message_length(rest.substr(1), version));
  rest.remove_prefix(1 + message.size());
  return {index, message};
}

}  // namespace tapewatch::opra
