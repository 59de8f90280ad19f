#pragma once

#include "viewer/pages/links.hpp"

namespace tapewatch::viewer {

struct Match {
  /// Such as "order".
  std::string_view kind;
  Url url;
};

/// Whatever has this text as its id: an alert, an order, an auction, a member or an instrument.
/// Throws NotFound if nothing has.
std::vector<Match> find_matches(const Database& db, const std::string& label, const std::string& id);

Article matches_page(const std::string& id, const std::vector<Match>& matches);

}  // namespace tapewatch::viewer
