#pragma once

#include "model/time.hpp"

namespace tapewatch {

/// Whether the US options exchanges open on this date.
bool is_trading_day(Date date);

/// Whether they close three hours early.
bool is_early_close(Date date);

/// The trading day `count` trading days after `date`, or before it if `count` is negative.
Date add_trading_days(Date date, int count);

}  // namespace tapewatch
