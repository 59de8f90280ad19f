#pragma once

namespace tapewatch::fix {

/// The tags that are read. Any other number is a Tag too.
enum class Tag : int {
  account = 1,
  begin_string = 8,
  checksum = 10,
  order_id = 11,
  filled_size = 14,
  execution_id = 17,
  instructions = 18,
  corrected_execution_id = 19,
  transaction_type = 20,
  last_price = 31,
  last_size = 32,
  sequence = 34,
  message_type = 35,
  size = 38,
  order_type = 40,
  original_order_id = 41,
  possible_duplicate = 43,
  price = 44,
  refused_sequence = 45,
  sender = 49,
  sender_member = 50,
  sending_time = 52,
  side = 54,
  symbol = 55,
  target = 56,
  target_member = 57,
  text = 58,
  time_in_force = 59,
  transaction_time = 60,
  order_count = 73,
  routing = 76,
  allocation_count = 78,
  allocation_size = 80,
  possible_resend = 97,
  destination = 100,
  original_sending_time = 122,
  execution_type = 150,
  security_type = 167,
  expiry_month = 200,
  put_or_call = 201,
  strike = 202,
  origin = 204,
  expiry_day = 205,
  exchange = 207,
  refused_type = 372,
  refused_id = 379,
  multileg_reporting = 442,
  cfi_code = 461,
  expiry_date = 541,
  cross_id = 548,
  cross_type = 549,
  side_count = 552,
  leg_count = 555,
  leg_symbol = 600,
  leg_cfi_code = 608,
  leg_expiry = 611,
  leg_strike = 612,
  leg_ratio = 623,
  leg_side = 624,
  trade_id = 1003,
  corrected_trade_id = 1126,
  complex_instructions = 9018,
  correction_type = 9020,
  auto_match = 9040,
  auto_match_price = 9044,
  request_type = 9100,
  auction_id = 9385,
  attributable = 9732,
  mpid = 9946,
};

/// Today's tag for a number, which may be from one of MIAX's older dictionaries.
constexpr Tag current_tag(int number) {
  switch (number) {
    case 9041:
      return Tag::auto_match_price;
    case 9300:
      return Tag::request_type;
    case 9410:
      return Tag::auction_id;
    case 9425:
      return Tag::attributable;
    default:
      return static_cast<Tag>(number);
  }
}

/// If this tag gives the length of a data field, which may hold any byte, the tag of that field. Else 0.
constexpr int data_tag_after(int number) {
  switch (number) {
    case 93:
      return 89;
    case 90:
    case 95:
    case 212:
    case 348:
    case 350:
    case 352:
    case 354:
    case 356:
    case 358:
    case 360:
    case 362:
    case 364:
    case 445:
    case 618:
    case 621:
      return number + 1;
    default:
      return 0;
  }
}

constexpr int number_of(Tag tag) { return static_cast<int>(tag); }

}  // namespace tapewatch::fix
