#include "samples/simulator/network/sessions.hpp"

namespace tapewatch::sim {
namespace {

using encode::Party;

constexpr std::array<Party, 2> both_parties{Party::member, Party::exchange};

}  // namespace

Connection::Connection(Tap& tap, std::uint8_t host, std::uint16_t exchange_port)
    : tap_(tap), tcp_({{198, 51, 100, host}, 40'000}, {{192, 0, 2, 3}, exchange_port}) {}

void Connection::open() {
  for (const Party sender : both_parties) tap_.carry(sender, stamp(sender), tcp_.syn(sender));
}

void Connection::send(Party sender, std::string_view bytes) {
  direction(sender).burst.join();
  direction(sender).unsent.append(bytes);
}

void Connection::close() {
  for (const Party sender : both_parties) {
    flush(sender);
    tap_.carry(sender, stamp(sender), tcp_.fin(sender));
  }
}

void Connection::flush(Party sender) {
  constexpr std::size_t most = encode::TcpConnection::max_payload;
  const std::string bytes = std::exchange(direction(sender).unsent, {});
  for (std::size_t start = 0; start < bytes.size(); start += most) {
    tap_.carry(sender, direction(sender).burst.stamp(),
               tcp_.data(sender, std::string_view(bytes).substr(start, most)));
  }
}

FixLine::FixLine(Tap& tap, std::uint8_t host, std::string comp_id)
    : connection_(tap, host, 9001), session_(std::move(comp_id), "EMLD") {}

void FixLine::open() {
  connection_.open();
  for (const Party sender : both_parties) send(sender, encode::fix_logon());
}

void FixLine::send(Party sender, const encode::FixMessage& message) {
  connection_.send(sender, session_.frame(sender, message, connection_.stamp(sender)));
}

void FixLine::close() {
  for (const Party sender : both_parties) send(sender, encode::fix_logout());
  connection_.close();
}

MeiLine::MeiLine(Tap& tap, std::uint8_t host, std::string member)
    : connection_(tap, host, 9002), member_(std::move(member)) {}

void MeiLine::open() {
  connection_.open();
  connection_.send(Party::member, encode::mei_login(member_));
}

void MeiLine::quote(const MakerQuote& quote, std::uint32_t client_id) {
  connection_.send(Party::member,
                   encode::mei_quotes({&quote, 1}, client_id, connection_.stamp(Party::member)));
}

void MeiLine::equote(const Order& order) {
  connection_.send(Party::member, encode::mei_equote(order, connection_.stamp(Party::member)));
}

void MeiLine::report(const Report& report) {
  connection_.send(Party::exchange, notifier_.report(report, connection_.stamp(Party::exchange)));
}

void MeiLine::define(const encode::MiaxMessage& definition) {
  connection_.send(Party::exchange, notifier_.definition(definition, connection_.stamp(Party::exchange)));
}

}  // namespace tapewatch::sim
