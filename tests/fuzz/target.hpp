#pragma once

#include <cstdint>
#include <map>
#include <string_view>

namespace tapewatch::fuzz {

/// A constant of this type adds a target. It is named after its folder of seeds.
struct Target {
  using Function = int (*)(const std::uint8_t* data, std::size_t size);

  Target(std::string_view name, Function function) { all()[name] = function; }

  static std::map<std::string_view, Function>& all() {
    static std::map<std::string_view, Function> targets;
    return targets;
  }
};

}  // namespace tapewatch::fuzz
