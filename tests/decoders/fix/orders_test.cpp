#include "tests/decoders/fix/fix_log.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test::order_entry {
namespace {

const std::string vertical_legs =
    "555=2|600=XYZ|608=OC|611=20230421|612=50|623=1|624=1|654=a|600=XYZ|608=OCASPS|611=20230421|612=55|623=2|"
    "624=2|654=b|";
const std::string vertical_text = "B 1 XYZ230421C00050000 / S 2 XYZ230421C00055000";

std::string put_with_stock(const std::string& stock_side) {
  return "555=2|600=XYZ|608=OP|611=20230421|612=50|623=1|624=2|600=XYZ|608=ES|623=100|624=" + stock_side +
         "|";
}

const std::string cross_sides =
    "552=2|54=2|11=a|78=1|80=50|204=0|1=K7|9946=BD1|54=1|11=c|78=1|80=50|204=4|9946=MM1|";
const std::string cross_orders = "73=2|11=a|78=1|80=50|204=0|9946=BD1|11=c|78=1|80=50|204=1|9946=BD1|";

void check_sent(const std::vector<FixCase>& cases, const Settings& settings = {}) {
  for (const auto& [fields, outcome] : cases) {
    CAPTURE(fields);
    CHECK(FixLog(settings).send(fields) == outcome);
  }
}

}  // namespace

TEST_CASE("a FIX order, byte for byte") {
  const std::string bytes = with_soh(
      "8=FIX.4.2|9=157|35=D|34=7|49=FIRM1|50=BD1|56=EMLD|52=20230315-14:00:00.123456|11=A-1|38=10|40=2|44=1."
      "20|59=3|204=0|18=f|54=2|55=XYZ|167=OPT|200=202304|205=21|201=0|202=47.5|10=041|");
  FixLog log;
  CHECK(log.read_bytes(bytes) == "BD1 A-1 priority_customer sell 10 XYZ230421P00047500 @1.20 ioc iso");
  CHECK(log.warnings.empty());
  CHECK(log.events.at(0).time == ten_am + std::chrono::microseconds(123'456));
  CHECK(logged_time(bytes) == log.events.at(0).time);
  CHECK(log.events.at(0).feed == Feed::fix);
  CHECK(log.ledger.name_of(log.events.at(0).channel) == "EMLD-FIRM1");
}

TEST_CASE("a FIX order to another venue is a route") {
  const std::string order = "35=D|11=1|54=1|38=5|40=2|44=1.2|59=3|18=f|" + call_50;
  const std::string terms = "BD1 1 broker_dealer buy 5 XYZ230421C00050000 @1.20 ioc iso";
  Settings settings;
  settings.fix.venues = {{"W", Venue::cboe}};
  check_sent({{order + "100=XBOX|204=Z|", "to BOX: " + terms},
              {order + "100=phlx|", "to PHLX: " + terms},
              {order + "100=W|", "to CBOE: " + terms},
              {order + "100=N|", "to ?: " + terms},
              {order + "100=EMLD|", terms},
              {order, terms}},
             settings);

  settings.fix.venues = {{"EMLD", Venue::miax}};
  check_sent({{order, "to MIAX: " + terms},
              {order + "100=EMERALD|", terms},
              {"35=D|11=2|54=1|38=5|40=3|" + call_50, "skipped: fix_other_venue"}},
             settings);
  FixLog away(settings);
  away.send("35=F|11=2|41=1|");
  away.send("35=G|11=3|41=1|40=2|44=1.25|38=7|");
  away.receive("35=8|11=3|150=2|31=1.2|32=5|");
  CHECK(away.receive("35=8|11=3|150=0|") == "skipped: fix_other_venue");
  REQUIRE(away.events.size() == 3);
  CHECK(std::get<Cancel>(away.events[0].body) == Cancel{"1", "BD1", Venue::miax});
  CHECK(std::get<Replace>(away.events[1].body) == Replace{"1", "BD1", "3", 125_cents, 7, Venue::miax});
  CHECK(std::get<Report>(away.events[2].body) == Report{.id = "3",
                                                        .member = "BD1",
                                                        .state = ReportState::fill,
                                                        .price = 120_cents,
                                                        .size = 5,
                                                        .routed_to = Venue::miax});

  FixLog log;
  log.send(order + "100=SMART|");
  CHECK_THAT(log.warnings.at(0), contains("tag 100 is 'SMART', which is no known venue"));
}

TEST_CASE("FIX simple orders") {
  const std::string order = "35=D|11=1|54=1|38=5|" + call_50;
  const std::string buys = " buy 5 XYZ230421C00050000 ";
  check_sent({
      {order + "40=1|44=9|204=1|", "BD1 1 firm" + buys + "day"},
      {order + "40=2|44=0|59=1|204=8|1=K7|", "BD1 1 customer" + buys + "@0.00 gtc account=K7"},
      {order + "40=2|44=.05|59=2|204=4|76=PO|", "BD1 1 market_maker" + buys + "@0.05 opening post_only"},
      {order + "40=2|44=2|59=0|204=5|76=DNR|18=G f|", "BD1 1 away_market_maker" + buys + "@2.00 day iso"},
      {order + "40=2|44=2|59=9|204=2|9385=77|9732=Y|",
       "BD1 1 broker_dealer" + buys + "@2.00 aoc attributable auction=77"},
      {order + "40=2|44=2|59=9|204=2|9410=77|9425=Y|",
       "BD1 1 broker_dealer" + buys + "@2.00 aoc attributable auction=77"},
      {"35=D|11=1|54=1|38=5.0|40=1|55=XYZ|541=20230421|461=OCXXXX|202=50|",
       "BD1 1 broker_dealer" + buys + "day"},
      {"35=D|11=1|54=1|38=5|40=1|55=XYZ|200=20230421|201=1|202=50|", "BD1 1 broker_dealer" + buys + "day"},
  });
}

TEST_CASE("FIX complex orders") {
  const std::string order = "35=AB|11=1|38=5|204=1|167=MLEG|40=2|";
  const std::string sells_stock = "BD1 1 firm buy 5 S 1 XYZ230421P00050000 / S 100 XYZ @-49.85 day stock=";
  check_sent({
      {order + "44=-0.10|9018=A C|" + vertical_legs,
       "BD1 1 firm buy 5 " + vertical_text + " @-0.10 day aoa no_leg"},
      {order + vertical_legs + "44=1|9018=P O|",
       "BD1 1 firm buy 5 " + vertical_text + " @1.00 day aoao ixabbo"},
      {order + "44=-49.85|" + put_with_stock("2"), sells_stock + "long"},
      {order + "44=-49.85|" + put_with_stock("5"), sells_stock + "short"},
      {order + "44=-49.85|" + put_with_stock("6"), sells_stock + "short_exempt"},
      {order + "44=40|" + put_with_stock("1"),
       "BD1 1 firm buy 5 S 1 XYZ230421P00050000 / B 100 XYZ @40.00 day"},
  });
}

TEST_CASE("FIX crosses") {
  const std::string cross = "35=s|548=X|38=50|40=2|44=1.20|" + call_50;
  const std::string agency = " BD1 a priority_customer sell 50 XYZ230421C00050000 @1.20 day ";
  const std::string contra = "account=K7 against MM1 c market_maker";
  check_sent({
      {cross + "549=2|18=f X|" + cross_sides, "prime" + agency + "iso last_priority " + contra},
      {cross + "549=2|" + cross_sides + "9040=1|", "prime" + agency + "auto_match " + contra},
      {cross + "549=2|" + cross_sides + "9040=2|9044=1.25|",
       "prime" + agency + "auto_match " + contra + " @1.25"},
      {cross + "549=2|" + cross_sides + "9040=2|9041=1.25|",
       "prime" + agency + "auto_match " + contra + " @1.25"},
      {cross + "549=4|" + cross_sides, "customer_cross" + agency + contra},
      // Only the contra order is attributable.
      {cross + "549=6|" + cross_sides + "9732=Y|", "qcc" + agency + contra},
      {"35=As|549=2|38=50|44=-0.50|" + cross_orders + vertical_legs,
       "prime BD1 a priority_customer buy 50 " + vertical_text + " @-0.50 day against BD1 c firm"},
  });
}

TEST_CASE("a FIX cross of several allocations is named for the largest, and they must add up") {
  const std::string start =
      "35=s|549=2|38=50|44=1|" + call_50 + "552=2|54=1|11=a|78=1|80=50|204=0|54=2|11=c|78=2|";
  FixLog log;
  CHECK(log.send(start + "80=20|204=1|9946=AA|80=30|204=4|9946=BB|") ==
        "prime BD1 a priority_customer buy 50 XYZ230421C00050000 @1.00 day against BB c market_maker");
  CHECK(log.warnings.empty());
  CHECK_THAT(log.send(start + "80=20|204=1|9946=AA|80=29|204=4|9946=BB|"),
             contains("allocations add up to 49, and the cross is for 50"));
}

TEST_CASE("each unconfirmed reading of FIX can be turned round") {
  const std::string complex_cross =
      "35=As|549=2|38=50|44=0.50|9040=2|9044=0.45|" + cross_orders + vertical_legs;
  Settings settings;
  SECTION("the sign of a debit") {
    settings.fix.debit_is_positive = false;
    check_sent({{"35=AB|11=1|38=5|44=2|" + vertical_legs,
                 "BD1 1 broker_dealer buy 5 " + vertical_text + " @-2.00 day"},
                {"35=AC|11=2|41=1|44=2|", "replace BD1 1 by 2 @-2.00"},
                {"35=G|11=2|41=1|44=2|", "replace BD1 1 by 2 @2.00"},
                {complex_cross, "prime BD1 a priority_customer buy 50 " + vertical_text +
                                    " @-0.50 day auto_match against BD1 c firm @-0.45"}},
               settings);
    CHECK(FixLog(settings).receive("35=8|11=1|150=2|442=3|31=2|32=5|") == "fill BD1 1 5 @-2.00");
    CHECK(FixLog(settings).receive("35=8|11=1|150=2|442=2|31=2|32=5|") == "fill BD1 1 leg 5 @2.00");
  }
  SECTION("which order is the agency's") {
    settings.fix.agency_side_first = false;
    check_sent(
        {{"35=s|549=2|38=50|44=1|" + call_50 + cross_sides,
          "prime BD1 c market_maker buy 50 XYZ230421C00050000 @1.00 day against BD1 a priority_customer"}},
        settings);
  }
  SECTION("who trades the legs as listed") {
    settings.fix.cross_legs_as_agency = false;
    check_sent({{complex_cross, "prime BD1 a priority_customer sell 50 " + vertical_text +
                                    " @0.50 day auto_match against BD1 c firm @0.45"}},
               settings);
  }
}

TEST_CASE("FIX cancels and replaces") {
  check_sent({
      {"35=F|11=2|41=1|55=XYZ|", "cancel BD1 1"},
      {"35=F|11=2|41=1|9100=0|", "cancel BD1 1"},
      {"35=G|11=2|41=1|38=7|40=2|44=1.25|" + call_50, "replace BD1 1 by 2 7 @1.25"},
      {"35=AC|11=2|41=1|38=7|40=2|44=-1.25|" + vertical_legs, "replace BD1 1 by 2 7 @-1.25"},
      {"35=F|11=2|9100=31|55=XYZ|167=ALL|", "cancel BD1 orders"},
      {"35=F|11=2|9100=32|", "cancel BD1 gtc_orders"},
      {"35=F|11=2|9300=33|", "cancel BD1 day_orders"},
      {"35=F|11=2|9100=34|55=XYZ|", "cancel BD1 orders XYZ"},
      {"35=F|11=2|9100=35|55=XYZ|", "cancel BD1 gtc_orders XYZ"},
      {"35=F|11=2|9100=36|55=XYZ|", "cancel BD1 day_orders XYZ"},
  });
}

TEST_CASE("a firm-wide FIX cancel covers each member that the session has sent orders for") {
  FixLog log;
  log.read("35=D|49=FIRM1|50=BD2|56=EMLD|52=20230315-13:00:00|11=1|54=1|38=5|40=1|" + call_50);
  log.read("35=D|49=FIRM2|50=BD3|56=EMLD|52=20230315-13:00:00|11=1|54=1|38=5|40=1|" + call_50);
  CHECK(log.send("35=F|11=2|9100=37|") == "cancel BD2 orders; cancel BD1 orders");
}

TEST_CASE("the FIX member is the CompID when there is no SubID") {
  CHECK(FixLog().read("35=F|49=FIRM1|56=EMLD|" + first_sent + "41=1|") == "cancel FIRM1 1");
  CHECK(FixLog().read("35=8|49=EMLD|56=FIRM1|" + first_sent + "11=1|150=0|") == "accepted FIRM1 1");
}

TEST_CASE("FIX that has no event is skipped by reason") {
  const std::string order = "35=D|11=1|54=1|38=5|44=1|";
  check_sent({
      {"35=A|98=0|108=5|", "skipped: fix_session_message"},
      {"35=0|", "skipped: fix_session_message"},
      {"35=W|55=EUR/USD|", "skipped: fix_other_message"},
      {"35=9|11=2|41=1|", "skipped: fix_cancel_reject"},
      {order + "55=IBM|", "skipped: fix_other_product"},
      {order + "55=ES|167=FUT|200=202306|", "skipped: fix_other_product"},
      {"35=AB|11=1|167=MLEG|555=2|600=ES|608=FXXXXX|600=ES|608=FXXXXX|", "skipped: fix_other_product"},
      {order + "40=3|" + call_50, "skipped: fix_unsupported_order_type"},
      {order + "59=4|" + call_50, "skipped: fix_unsupported_time_in_force"},
      {"35=s|549=8|" + call_50, "skipped: fix_unsupported_cross_type"},
  });
}

TEST_CASE("a FIX order that cannot be read names the tag and the cause") {
  const std::string order = "35=D|11=1|54=1|38=5|44=1|";
  const std::string complex = "35=AB|11=1|38=5|44=1|167=MLEG|";
  const std::vector<FixCase> cases{
      {"35=D|54=1|38=5|44=1|" + call_50, "tag 11 is missing"},
      {"35=D|11=1|54=1|38=5|40=2|" + call_50, "tag 44 is missing"},
      {"35=D|11=1|54=9|38=5|44=1|" + call_50, "is not a side"},
      {"35=D|11=1|54=1|38=0|44=1|" + call_50, "tag 38"},
      {"35=D|11=1|54=1|38=1.5|44=1|" + call_50, "tag 38"},
      {"35=D|11=1|54=1|38=99999999999999999999|44=1|" + call_50, "tag 38"},
      {"35=D|11=1|54=1|38=5|44=-1|" + call_50, "tag 44"},
      {"35=D|11=1|54=1|38=5|44=1,20|" + call_50, "is not a price"},
      {order + "204=3|" + call_50, "is not an origin"},
      {order + "55=XYZ|200=202302|205=30|201=1|202=50|", "2023-02-30 is not a date"},
      {order + "55=XYZ|167=OPT|200=202304|205=21|201=1|", "tag 202 is missing"},
      {order + "oops|" + call_50, "cannot read a FIX field"},
      {complex + "555=3|" + vertical_legs.substr(6), "tag 555 announces 3 entries, and the message holds 2"},
      {complex + "555=17|600=XYZ|", "the limit of 16"},
      {"35=s|549=2|38=5|44=1|" + call_50 + "552=2|54=1|11=a|54=1|11=c|", "on one side"},
      {"35=s|549=2|38=5|44=1|" + call_50 + "552=1|54=1|11=a|", "a cross pairs two orders"},
      {"35=F|11=2|", "tag 41 is missing"},
      {"35=F|11=2|9100=38|", "tag 9100"},
      {"35=F|11=2|9100=34|", "tag 55 is missing"},
  };
  for (const auto& [fields, cause] : cases) {
    CAPTURE(fields);
    FixLog log;
    const std::string outcome = log.send(fields);
    CHECK(outcome.starts_with("malformed: "));
    CHECK_THAT(outcome, contains(cause));
    CHECK(log.counts().malformed == 1);
  }
}

}  // namespace tapewatch::test::order_entry
