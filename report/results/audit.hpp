// Private to uriel: not installed.
#pragma once

#include "report/results/results.hpp"

#include <map>

namespace uriel::report {

using engine::Recorded;

/// "automatic", "interactive", "proved", "reviewed" or "open"; empty for `Nothing`.
std::string_view to_string(Recorded recorded);
/// "proved interactively"
std::string_view describe(Recorded recorded);

/// Whether the goal is refuted, although its record says that it is proved or accepted.
bool contradicts_record(const ObligationResult& goal);

/// uriel's verdicts beside those that Atelier B or Rodin recorded. It points into the report.
struct Audit {
    struct Contradiction {
        const ItemResult* item;
        const StepResult* step;
        const ObligationResult* goal;
    };
    struct Counts {
        std::size_t proved = 0;
        std::size_t refuted = 0;
        std::size_t unproved = 0;
    };

    explicit Audit(const Report& report);

    /// A heading, and a line for each contradiction; nothing when there is none.
    [[nodiscard]] std::vector<std::string> alarms() const;
    /// A sentence for each kind of record, and one on what is now automatic.
    [[nodiscard]] std::vector<std::string> totals() const;

    std::vector<Contradiction> contradictions;
    std::map<Recorded, Counts> counts; ///< empty when no goal has a record
};

} // namespace uriel::report
