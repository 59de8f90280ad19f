#include "model/order_flow.hpp"

namespace tapewatch {

std::string to_string(OrderFlags flags) {
  std::string text;
  for (const std::string_view flag : names_of(OrderFlag{})) {
    if (flags.has(*from_name<OrderFlag>(flag))) text.append(text.empty() ? "" : " ").append(flag);
  }
  return text;
}

}  // namespace tapewatch
