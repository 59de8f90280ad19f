#include "replay/tape/part_input.hpp"

#include "decoders/input/kept_input.hpp"
#include "decoders/opra/thin_block.hpp"
#include "replay/tape/whole_packets.hpp"

namespace tapewatch {
namespace {

class KeptContent final : public ByteStream {
 public:
  explicit KeptContent(std::shared_ptr<const tape::Part> part) : part_(std::move(part)) {}

  std::string_view next() override {
    if (pieces_read_ == part_->footer.content.size()) return {};
    part_->file->read(part_->footer.content[pieces_read_++], piece_);
    return piece_;
  }

 private:
  std::shared_ptr<const tape::Part> part_;
  std::size_t pieces_read_ = 0;
  std::string piece_;
};

/// A capture's packets in their first order, from the part's lanes and its whole packets. For each stretch of
/// records, every lane says which are its own. What none claims must be the next whole packet.
class KeptPackets final : public PacketStream {
 public:
  explicit KeptPackets(std::shared_ptr<const tape::Part> part)
      : part_(std::move(part)), footer_(part_->footer), lanes_(footer_.lanes.size()) {}

  const std::string& damage() const override { return footer_.packets_damage; }

  bool next(Packet& packet) override {
    if (record_ == footer_.packet_count) return false;
    if (record_ == stretch_end_) gather_stretch();
    const Claim& claim = claims_[record_++ - stretch_start_];
    claim.is_made ? give_thin(claim, packet) : give_whole(packet);
    return true;
  }

 private:
  static constexpr std::uint64_t stretch_records = 2048;

  struct OpenLane {
    std::uint32_t slices_read = 0;
    std::uint32_t row = 0;
    std::vector<tape::Row> rows;
    tape::Arrivals arrivals;
    std::size_t others_given = 0;
  };
  struct Claim {
    bool is_made = false;
    opra::ThinBlock::Fields fields;
    Duration lag{};
    std::size_t others_at = 0;
    std::size_t other_bytes = 0;
  };

  /// False at the lane's end.
  bool has_row(std::size_t number) {
    OpenLane& lane = lanes_[number];
    if (lane.row < lane.rows.size()) return true;
    const std::vector<tape::Slice>& slices = footer_.lanes[number].slices;
    lane = {lane.slices_read};
    if (lane.slices_read == slices.size()) return false;
    const tape::Slice& slice = slices[lane.slices_read++];
    lane.rows = part_->file->read(slice.rows, tape::read_rows);
    lane.arrivals = part_->file->read(slice.arrivals, [&](std::string_view content) {
      tape::Arrivals arrivals = tape::read_arrivals(content, lane.rows);
      check(arrivals, lane.rows);
      return arrivals;
    });
    return true;
  }

  void check(const tape::Arrivals& arrivals, std::span<const tape::Row> rows) const {
    std::string_view all_others = arrivals.other_messages;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      const tape::Arrival& arrival = arrivals.by_row[row];
      tape::require(arrival.stream < footer_.streams.size(), "a row is of no stream");
      for (std::string_view others = tape::take_bytes(all_others, arrival.other_bytes); !others.empty();) {
        const unsigned position =
            opra::ThinBlock::take_other_message(others, footer_.streams[arrival.stream].version).first;
        tape::require(position < rows[row].messages, "a message is outside its row");
      }
    }
  }

  void gather_stretch() {
    stretch_start_ = record_;
    stretch_end_ = std::min(record_ + stretch_records, footer_.packet_count);
    for (Claim& claim : claims_) claim.is_made = false;
    others_.clear();
    for (std::uint32_t number = 0; number < lanes_.size(); ++number) {
      for (OpenLane& lane = lanes_[number]; has_row(number) && lane.rows[lane.row].record <= stretch_end_;
           ++lane.row)
        claim_row(number, lane);
    }
  }

  void claim_row(std::uint32_t number, OpenLane& lane) {
    const tape::Row& row = lane.rows[lane.row];
    const tape::Arrival& arrival = lane.arrivals.by_row[lane.row];
    const tape::Stream& stream = footer_.streams[arrival.stream];
    require_sound(row.record > stretch_start_, "its rows are out of order");
    claims_[row.record - 1 - stretch_start_] = {true,
                                                {{stream.address, stream.port},
                                                 stream.version,
                                                 stream.is_overnight,
                                                 arrival.sequence,
                                                 static_cast<std::uint8_t>(row.messages),
                                                 row.time,
                                                 arrival.fingerprint,
                                                 {number, lane.slices_read - 1, lane.row, row.first_message}},
                                                arrival.lag,
                                                others_.size(),
                                                arrival.other_bytes};
    if (arrival.other_bytes == 0) return;
    others_.append(lane.arrivals.other_messages, lane.others_given, arrival.other_bytes);
    lane.others_given += arrival.other_bytes;
  }

  void give_thin(const Claim& claim, Packet& packet) {
    opra::ThinBlock::write(block_, claim.fields, {others_.data() + claim.others_at, claim.other_bytes});
    packet = {claim.fields.time + claim.lag, block_, block_.size(), Packet::thin_block};
  }

  void give_whole(Packet& packet) {
    if (rest_of_piece_.empty()) {
      require_sound(pieces_read_ < footer_.whole_packets.size(), "a packet is missing");
      part_->file->read(footer_.whole_packets[pieces_read_++], piece_);
      rest_of_piece_ = piece_;
      whole_ = {};
    }
    part_->file->decoding(footer_.whole_packets[pieces_read_ - 1],
                          [&] { take_packet(rest_of_piece_, whole_); });
    require_sound(whole_.record == record_, "a packet is missing");
    packet = whole_.packet;
  }

  void require_sound(bool holds, const char* cause) const {
    if (!holds) part_->file->decoding(part_->file->footer(), [&] { throw Malformed(cause); });
  }

  std::shared_ptr<const tape::Part> part_;
  const tape::PartFooter& footer_;
  /// The last one given.
  std::uint64_t record_ = 0;

  std::vector<OpenLane> lanes_;
  /// The stretch is the records after its start, through its end.
  std::uint64_t stretch_start_ = 0;
  std::uint64_t stretch_end_ = 0;
  std::vector<Claim> claims_{std::min(stretch_records, footer_.packet_count)};
  std::string others_;
  std::string block_;

  std::size_t pieces_read_ = 0;
  std::string piece_;
  std::string_view rest_of_piece_;
  NumberedPacket whole_;
};

class PartInput final : public KeptInput {
 public:
  explicit PartInput(std::shared_ptr<const tape::Part> part) : part_(std::move(part)) {}

  InputEnding ending() const override {
    const tape::PartFooter& footer = part_->footer;
    return {footer.sha256, footer.bytes, footer.wrapping, footer.damage};
  }
  std::uint64_t content_bytes() const override { return part_->footer.content_bytes; }
  std::unique_ptr<ByteStream> content() const override { return std::make_unique<KeptContent>(part_); }
  std::unique_ptr<PacketStream> packets() const override { return std::make_unique<KeptPackets>(part_); }

 private:
  std::shared_ptr<const tape::Part> part_;
};

}  // namespace

InputPlace place_of(std::shared_ptr<const tape::Part> part) {
  std::string path = part->footer.path;
  return {.path = std::move(path), .kept = std::make_shared<PartInput>(std::move(part))};
}

}  // namespace tapewatch
