// One line for each file of this folder. NAME.cpp defines `DetectorEntry NAME_detector()`.
TAPEWATCH_DETECTOR(iso_trade_through)
TAPEWATCH_DETECTOR(trade_through)
TAPEWATCH_DETECTOR(close_truncated_cross)
TAPEWATCH_DETECTOR(close_auction_pattern)
TAPEWATCH_DETECTOR(close_prearranged)
TAPEWATCH_DETECTOR(close_marking)
TAPEWATCH_DETECTOR(collar_breach)
