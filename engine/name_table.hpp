#pragma once

#include <string>

#include <absl/container/node_hash_set.h>

namespace tapewatch {

/// Keeps each name once, so that its address can stand for it.
class NameTable {
 public:
  const std::string& keep(const std::string& name) {
    // A bulk quote brings one name many times over.
    if (latest_ == nullptr || *latest_ != name) latest_ = &*names_.insert(name).first;
    return *latest_;
  }

 private:
  absl::node_hash_set<std::string> names_;
  const std::string* latest_ = nullptr;
};

}  // namespace tapewatch
