#include <algorithm>

#include "tests/fuzz/order_entry_fuzz.hpp"
#include "tests/fuzz/target.hpp"

// The input is one FIX message on each line.
static int fuzz_fix(const std::uint8_t* data, std::size_t size) {
  using namespace tapewatch;
  fuzz::OrderEntry entry;
  for (std::string_view rest = fuzz::as_text(data, size); !rest.empty();) {
    const std::string_view message = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(message.size() + 1, rest.size()));
    const MessageResult result = entry.fix.decode(message, {}, std::nullopt, entry);
    entry.check(result);
    if (result.kind == MessageResult::Kind::used && !entry.fix.preview(message, {})) std::abort();
  }
  return 0;
}

static const tapewatch::fuzz::Target fix_target("fix", fuzz_fix);
