#include "model/order_flow.hpp"

namespace tapewatch {

std::string to_string(OrderFlags flags) {
  std::string text;
  for (std::size_t number = 0; number < spellings<OrderFlag>.size(); ++number) {
    const auto flag = static_cast<OrderFlag>(number);
    if (flags.has(flag)) text.append(text.empty() ? "" : " ").append(name(flag));
  }
  return text;
}

}  // namespace tapewatch
