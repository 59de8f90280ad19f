#pragma once

#include "db/database.hpp"
#include "model/accounts.hpp"

namespace tapewatch {

void write_accounts(const Database& db, std::int64_t run_id, const Accounts& accounts);

/// Depends only on what the run's inputs hold: not on their names, order or repetition.
std::string digest_of_inputs(const Accounts& accounts);

}  // namespace tapewatch
