#pragma once

#include "db/read/alert_detail.hpp"
#include "viewer/html/markup.hpp"

namespace tapewatch::viewer {

/// For each series in the alert's evidence, a step chart of every venue's quotes, one row each.
Markup quote_charts(const AlertDetail& detail);

}  // namespace tapewatch::viewer
