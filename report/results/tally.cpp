#include "report/results/tally.hpp"

#include <filesystem>

#include <strings.h>

namespace uriel::report {

Tally::Tally(const Report& report) {
    for (const ItemResult& item : report.items) {
        ++items[item.status];
        for (const ObligationResult& owed : item.obligations) {
            ++obligations[as_status(owed.status)];
        }
    }
}

Status as_status(Outcome outcome) {
    if (outcome == Outcome::Proved) {
        return Status::Verified;
    }
    return outcome == Outcome::Refuted ? Status::Refuted : Status::Unproved;
}

bool is_angel(const ItemResult& item) {
    return strcasecmp(std::filesystem::path(item.file).extension().c_str(), ".angel") == 0;
}

} // namespace uriel::report
