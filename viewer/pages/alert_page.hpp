#pragma once

#include "db/read/alert_detail.hpp"
#include "viewer/pages/links.hpp"

namespace tapewatch::viewer {

/// `review_form` stands beside the alert's facts. A report has none.
Article alert_page(const Database& db, const Links& links, const AlertDetail& detail,
                   const Markup& review_form = {});

}  // namespace tapewatch::viewer
