#include "obligations/strategy/finding.hpp"

#include <iomanip>
#include <sstream>

namespace uriel::obligations {

std::string Finding::to_record() const {
    std::ostringstream out;
    const auto [choice, chosen_operator] = unspecified.value_or(std::pair(0, -1));
    out << static_cast<int>(outcome) << ' ' << std::quoted(by) << ' ' << piece << ' ' << choice
        << ' ' << chosen_operator << ' ' << rounds << ' ' << inductions << ' ' << seconds_allowed
        << ' ' << out_of_time << ' ' << std::quoted(limit) << ' ' << statements.size() << ' '
        << values.size();
    for (const std::size_t statement : statements) {
        out << ' ' << statement;
    }
    for (const NamedValue& value : values) {
        out << ' ' << std::quoted(value.name) << ' ' << std::quoted(value.value);
    }
    out << " end";
    return out.str();
}

std::optional<Finding> Finding::from_record(const std::string& record) {
    std::istringstream in(record);
    Finding finding;
    unsigned outcome = 0;
    std::pair<std::int64_t, int> unspecified;
    std::size_t statements = 0;
    std::size_t values = 0;
    in >> outcome >> std::quoted(finding.by) >> finding.piece >> unspecified.first >>
        unspecified.second >> finding.rounds >> finding.inductions >> finding.seconds_allowed >>
        finding.out_of_time >> std::quoted(finding.limit) >> statements >> values;
    while (in && finding.statements.size() < statements) {
        in >> finding.statements.emplace_back();
    }
    while (in && finding.values.size() < values) {
        NamedValue& value = finding.values.emplace_back();
        in >> std::quoted(value.name) >> std::quoted(value.value);
    }
    std::string last;
    if (!(in >> last) || last != "end" || outcome > static_cast<unsigned>(Outcome::Proved)) {
        return std::nullopt;
    }
    finding.outcome = static_cast<Outcome>(outcome);
    if (unspecified.second >= 0) {
        finding.unspecified = unspecified;
    }
    return finding;
}

} // namespace uriel::obligations
