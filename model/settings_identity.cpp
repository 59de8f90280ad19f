#include "model/settings_identity.hpp"

#include <absl/strings/str_replace.h>

namespace tapewatch {

// A quote inside a JSON string is escaped, so these match only whole members.
std::string settings_identity(const std::string& json) {
  return absl::StrReplaceAll(json, {{R"(,"race_ms":50,)", ","},
                                    {R"(,"crossed_prints":5,"crossed_pct":10})", "}"},
                                    {R"(,"complete_routes":false,"silence_ms":300000,)", ","},
                                    {R"(,"venues":{}})", "}"}});
}

}  // namespace tapewatch
