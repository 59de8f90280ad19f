#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace tapewatch {

class Sha256 {
 public:
  Sha256();
  ~Sha256();

  void update(std::string_view bytes);
  /// The digest in lower-case hex. Call once.
  std::string finish();

 private:
  struct Context;
  std::unique_ptr<Context> context_;
};

std::string sha256_hex(std::string_view bytes);

}  // namespace tapewatch
