#include "db/write/account_rows.hpp"

#include <set>

#include "db/sql/bulk_insert.hpp"
#include "model/digest.hpp"

namespace tapewatch {

void write_accounts(const Database& db, std::int64_t run_id, const Accounts& accounts) {
  sql::BulkInsert inputs(db, "input_rows");
  for (const InputId id : accounts.run_inputs) {
    const InputAccount& input = accounts.inputs.at(id);
    inputs.add({run_id, input.path, input.format, input.sha256, input.bytes, input.records, input.used,
                input.duplicates, input.skipped, input.damaged});
  }
  sql::BulkInsert channels(db, "channel_rows");
  for (const ChannelAccount& channel : accounts.channels) {
    const ChannelCounts& counts = channel.counts;
    channels.add({run_id, channel.feed, channel.channel, counts.messages, counts.duplicates, counts.missing,
                  counts.malformed, counts.bad_checksums});
  }
  sql::BulkInsert skips(db, "skip_rows");
  for (const SkipAccount& skip : accounts.skipped) {
    skips.add({run_id, skip.reason, skip.unit, skip.count, accounts.inputs.at(skip.first.input).path,
               skip.first.record});
  }
  sql::BulkInsert gaps(db, "gap_rows");
  for (const GapAccount& gap : accounts.gaps) {
    gaps.add({run_id, gap.feed, gap.channel, gap.first_sequence, gap.count, gap.since, gap.time});
  }
  for (sql::BulkInsert* rows : {&inputs, &channels, &skips, &gaps}) rows->flush();
}

std::string digest_of_inputs(const Accounts& accounts) {
  std::set<std::string_view> digests;
  for (const InputId id : accounts.run_inputs) digests.insert(accounts.inputs.at(id).sha256);
  Sha256 all;
  for (const std::string_view digest : digests) all.update(digest);
  return all.finish();
}

}  // namespace tapewatch
