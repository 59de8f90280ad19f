#include <cstdint>
#include <string>

#include "tests/fuzz/target.hpp"
#include "tests/fuzz/text_events.hpp"

static int fuzz_fix_log(const std::uint8_t* data, std::size_t size) {
  // A first message makes every input a FIX log.
  std::string log = "8=FIX.4.2|9=5|35=0|10=161|\n";
  log.append(data, data + size);
  const tapewatch::fuzz::TextEvents events(log);
  return 0;
}

static const tapewatch::fuzz::Target fix_log_target("fix_log", fuzz_fix_log);
