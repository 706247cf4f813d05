#pragma once

#include "report/results/results.hpp"

#include <stdexcept>
#include <string>
#include <vector>

namespace uriel::report {

/// Which of `count` shards, from 1, takes the item at a position. Shards differ in size by one item
/// at most, and no pattern in the items favours any.
std::size_t shard_of(std::size_t position, std::size_t count);

class IncompatibleShards : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct NamedReport {
    std::string name; ///< for messages
    Report report;
};

/// The report of the whole run. Throws `IncompatibleShards` unless these are all of its shards,
/// each once; a report that is no shard can only stand alone.
Report merge(std::vector<NamedReport> parts);

} // namespace uriel::report
