#pragma once

#include <algorithm>
#include <string>

#include <absl/container/node_hash_set.h>

namespace tapewatch {

/// Keeps each name once, so that its address can stand for it.
class NameTable {
 public:
  const std::string& keep(const std::string& name) {
    // A bulk quote brings one name many times over.
    if (latest_ == nullptr || !is_same(*latest_, name)) latest_ = &*names_.insert(name).first;
    return *latest_;
  }

 private:
  /// A name is too short to be worth a call to memcmp.
  static bool is_same(const std::string& a, const std::string& b) {
    return std::ranges::equal(a, b, [](char x, char y) { return x == y; });
  }

  absl::node_hash_set<std::string> names_;
  const std::string* latest_ = nullptr;
};

}  // namespace tapewatch
